"""Put files into a folder all at once, so that a failure leaves what was there whole."""

from __future__ import annotations

import json
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from toothform.errors import OutputError
from toothform.exports import report

REFUSED = "refused"
"""The subfolder for a refused design's report, where the folder holds parts from before."""


@dataclass(frozen=True)
class Folder:
    """A folder of output. Only files that its report lists are ever removed from it."""

    path: Path

    def earlier_report(self) -> dict[str, Any]:
        """The report of the build that the folder holds; empty if there is none."""
        with suppress(OSError, ValueError):
            found = json.loads((self.path / report.NAME).read_text(encoding="utf-8"))
            if isinstance(found, dict) and "findings" in found:
                return found
        return {}

    def earlier_files(self) -> list[str]:
        """The names of that build's files. A name that leads out of the folder is ignored."""
        listed = self.earlier_report().get("files")
        present = {entry.name for entry in self.path.iterdir() if entry.is_file()} if listed else ()
        return [name for name in present if isinstance(listed, list) and name in listed]

    def require_writable(self) -> None:
        """Fail now, not after a long build."""
        with self._explained():
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()

    def replace(self, files: Mapping[str, bytes], keep: Path | None = None) -> tuple[Path, ...]:
        """Swap the earlier build's files for these; `keep` is spared, even if it was one."""
        with self._explained():
            leaving = [
                name for name in self.earlier_files() if not same_file(self.path / name, keep)
            ]
        return self.add(files, leaving)

    def add(self, files: Mapping[str, bytes], leaving: Iterable[str] = ()) -> tuple[Path, ...]:
        """Write these files, and remove those that are leaving: all of it, or none."""
        self.require_writable()
        with self._explained(), self._staging() as (new, old):
            for file, content in files.items():
                if (self.path / file).is_dir():
                    raise IsADirectoryError(0, f"{file} is a folder")
                (new / file).write_bytes(content)
            paths = [self.path / file for file in sorted({*leaving, *files})]
            moves = [(path, old / path.name) for path in paths if path.exists()]
            _move_all([*moves, *((new / file, self.path / file) for file in files)])
        return tuple(self.path / file for file in files)

    def clear(self, keep: Path | None = None) -> None:
        """Remove the earlier build but for `keep`, and the folder if nothing else is in it."""
        with suppress(OSError):
            for name in self.earlier_files():
                if not same_file(self.path / name, keep):
                    (self.path / name).unlink()
            self.path.rmdir()

    @contextmanager
    def _staging(self) -> Iterator[tuple[Path, Path]]:
        """Two folders within this one, for the new files and the old.

        They are not made by `tempfile`, whose folders pass their privacy on to files on Windows.
        """
        stage = self.path / f".building-{uuid.uuid4().hex[:8]}"
        try:
            for name in ("new", "old"):
                (stage / name).mkdir(parents=True)
            yield stage / "new", stage / "old"
        finally:
            shutil.rmtree(stage, ignore_errors=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError) as fault:
            reason = getattr(fault, "strerror", None) or fault
            raise OutputError(
                f"Cannot write to {self.path}: {reason}. Choose a folder that you may write to, "
                "and close programs that hold its files."
            ) from None


def same_file(path: Path, other: Path | None) -> bool:
    """Whether two paths lead to one file that exists."""
    with suppress(OSError):
        return other is not None and path.samefile(other)
    return False


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move, or none."""
    done = []
    try:
        for source, target in moves:
            done.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(done):
            if not source.exists():
                target.replace(source)
        raise
