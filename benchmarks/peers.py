"""Toothform beside py_gearworks and cycloidgen, each installed in an environment of its own."""

import math
import sys
import tempfile
import venv
from pathlib import Path

import numpy as np
from timing import median, run

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
PEERS = {"py_gearworks": "0.0.24", "cycloidgen": "8.0.0"}


def python_of(peer: str) -> Path:
    """The interpreter of a peer's environment, which is made on first use."""
    home = HERE / ".peers" / peer
    python = home / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(home, with_pip=True)
    run(python, "-m", "pip", "install", "--quiet", f"{peer}=={PEERS[peer]}")
    return python


def edge_points(path: Path) -> list[np.ndarray]:
    """Points along some of the level edges of a STEP file's solid."""
    import cadquery

    edges = cadquery.importers.importStep(str(path)).faces("<Z").edges().vals()
    along = np.linspace(0, 1, 200)
    return [np.array([complex(p.x, p.y) for p in edge.positions(along)]) for edge in edges[:24]]


def involute_error(path: Path, teeth: int) -> float:
    """How far the flanks stray from the 20° involutes that fit them best."""
    base, errors = teeth * math.cos(math.radians(20)) / 2, []
    for points in edge_points(path):
        flank = points[np.abs(np.abs(points) - teeth / 2) < 0.65]
        if len(flank) > 20:
            roll = np.sqrt((np.abs(flank) / base) ** 2 - 1)
            angles = (
                np.angle(flank / flank[0]) + side * (roll - np.arctan(roll)) for side in (1, -1)
            )
            errors.append(base * min(map(np.ptp, angles)) / 2)
    return max(errors)


def rotor_error(path: Path) -> float:
    """How far the lobes stray from the equidistant of the pins' path that fits them best."""
    from scipy.spatial import KDTree

    points = np.concatenate([each for each in edge_points(path) if np.abs(each).min() > 44])
    t, errors = np.linspace(0, 2 * math.pi, 400_000), []
    for side in (1, -1):
        centers = 50 * np.exp(1j * t) + side * 1.2 * np.exp(30j * t)
        tree = KDTree(np.column_stack([centers.real, centers.imag]))
        errors.append(np.ptp(tree.query(np.column_stack([points.real, points.imag]))[0]) / 2)
    return float(min(errors))


def row(job: str, ours: float, theirs: float, more: str = "") -> None:
    """Print one line of the table."""
    print(f"| {job} | {ours:.2f} s | {theirs:.2f} s | {theirs / ours:.1f}× | {more} |", flush=True)


def main(folder: Path) -> None:
    """Print the comparison as a Markdown table."""
    pythons = {"toothform": Path(sys.executable)} | {peer: python_of(peer) for peer in PEERS}
    print("| Job | Toothform | Peer | Ratio | Size and error, ours / the peer's |")
    print("|---|---|---|---|---|")
    for title, job, peer, error in (
        (
            "100-tooth wheel to STEP, warm",
            "satellite",
            "py_gearworks",
            lambda p: involute_error(p, 100),
        ),
        ("101-tooth ring to STEP, warm", "ring", "py_gearworks", lambda p: involute_error(p, 101)),
        ("29-lobe rotor to STEP, warm", "rotor", "cycloidgen", rotor_error),
    ):
        files = {tool: folder / f"{tool}.step" for tool in ("toothform", peer)}
        seconds = [
            float(run(pythons[tool], HERE / "warm_jobs.py", tool, job, path).split()[-1])
            for tool, path in files.items()
        ]
        sizes = " / ".join(f"{path.stat().st_size / 1e6:.2f}" for path in files.values())
        errors = " / ".join(f"{1000 * error(path):.2f}" for path in files.values())
        row(title, *seconds, f"{sizes} MB; {errors} µm")

    run(pythons["cycloidgen"], HERE / "warm_jobs.py", "cycloidgen", "spec", folder / "spec.json")
    ours = pythons["toothform"], "-m", "toothform", "build", "-o", folder / "ours"
    theirs = (
        pythons["cycloidgen"],
        "-m",
        "cycloidgen",
        "--design",
        folder / "spec.json",
        "--out",
        folder / "theirs",
    )
    row(
        "29-lobe rotor to DXF, whole process",
        median(lambda: run(*ours, EXAMPLES / "cycloid-29.toml", "--formats", "dxf")),
        median(lambda: run(*theirs, "--only", "drawings")),
    )
    formats = "dxf,step,stl,3mf,png,svg,html"
    row(
        "Two-disc reducer, whole process",
        median(lambda: run(*ours, EXAMPLES / "reducer-pins.toml", "--formats", formats), 3),
        median(lambda: run(*theirs), 3),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
