"""From a checked design to a folder of files, keeping the promise on the way."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from toothform.analysis.parallel import Counted
from toothform.analysis.study import Study
from toothform.cad import require_kernel
from toothform.errors import OutputError, interruptible
from toothform.exports import report
from toothform.exports.folder import REFUSED, Folder, same_file
from toothform.exports.formats import DEFAULT, FORMATS
from toothform.exports.job import Job
from toothform.profiles.design_file import to_toml
from toothform.profiles.findings import Finding
from toothform.result import Result, refusal

EVIDENCE = ("png", "html")
"""What a failing design gets, whatever was asked for."""


@interruptible()
def render(
    job: Job, formats: Sequence[str], *, force: bool = False, evidence: bool = True
) -> dict[str, bytes]:
    """The files of these formats. A design that fails gets only its pictures, unless forced."""
    drawn = bool(job.mechanism.parts)
    if drawn and (job.passed or force) and any(FORMATS[name].kind == "solid" for name in formats):
        job.check_solids()
    if not job.passed:
        allowed = [name for name in formats if drawn and (force or FORMATS[name].kind == "view")]
        formats = list(dict.fromkeys([*allowed, *(EVIDENCE if evidence else ())]))
    files: dict[str, bytes] = {}
    for name in formats:
        job.progress(f"Writing {name}")
        files.update(FORMATS[name].write(job))
    return files


def write(
    job: Job, directory: Path, formats: Sequence[str] | None, force: bool, source: Path | None
) -> Result:
    """Build into a folder, or raise `DesignRefusedError` having written the evidence there.

    Args:
        formats: None for the usual ones, less any that this machine cannot make.
        source: The design's own file, which is never overwritten.
    """
    folder = Folder(directory)
    folder.require_writable()
    files = render(job, _usual(job) if formats is None else formats, force=force)
    refused = not job.passed and not (force and job.mechanism.parts)
    note = ""
    if refused and holds_parts(directory):
        note = earlier_note(directory)
        folder = Folder(directory / REFUSED)
    design = folder.path / "design.toml"
    if same_file(design, source) or (design.exists() and design.name not in folder.earlier_files()):
        design = design.with_suffix(".resolved.toml")
    if not same_file(design, source):
        files[design.name] = to_toml(job.mechanism.design).encode()
    files[report.NAME] = report.to_json(report.report(job, [*files, report.NAME])).encode()
    result = Result(job, folder.replace(files, keep=source))
    if refused:
        raise refusal(result, note)
    Folder(directory / REFUSED).clear(keep=source)
    return result


def write_study(study: Study, directory: Path, counted: Counted | None = None) -> tuple[Path, ...]:
    """Run a study, and write its table and its plot."""
    from toothform.exports.study import study_files

    folder = Folder(directory)
    folder.require_writable()
    study.rows(counted)
    return folder.add(study_files(study))


def holds_parts(directory: Path) -> bool:
    """Whether a folder holds an earlier build that is more than the evidence of a refusal."""
    folder = Folder(directory)
    made = any(name.endswith((".dxf", ".step", ".stl", ".3mf")) for name in folder.earlier_files())
    return made or bool(folder.earlier_report().get("passed"))


def earlier_note(directory: Path) -> str:
    """What to say when a build fails beside parts that could be taken for its own."""
    return f"The parts in {directory} are from an earlier build, and are left as they were."


def _usual(job: Job) -> Sequence[str]:
    try:
        if job.passed:
            job.progress("Loading the CAD kernel")
            require_kernel()
    except OutputError as missing:
        job.remarks.append(
            Finding("warning", "no_kernel", "No STEP was written.", str(missing), 0, 0)
        )
        return [name for name in DEFAULT if FORMATS[name].kind != "solid"]
    return DEFAULT
