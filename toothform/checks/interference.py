"""Check triangle meshes in 3D: each is a sound body, and no two share material."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from manifold3d import Manifold, Mesh64
from trimesh import Trimesh

from toothform.geometry import tolerances
from toothform.profiles.findings import Finding
from toothform.profiles.mechanism import Mechanism, Placement

POSITIONS = (0.0, 1.1, 2.9, 4.9)
"""Input angles, in radians, that share no rhythm with teeth or pins."""

SLICES = (0.02, 0.25, 0.5, 0.75, 0.98)


@dataclass(frozen=True)
class Overlap:
    """Material that two parts share at an input angle, in degrees."""

    parts: tuple[str, str]
    input_angle: float
    volume: float
    point: tuple[float, float, float]

    def finding(self) -> Finding:
        """The error that this is."""
        place = ", ".join(f"{coordinate:z.2f}" for coordinate in self.point)
        problem = (
            f"In 3D, {self.parts[0]} and {self.parts[1]} share {self.volume:.4g} mm³ at the input "
            f"angle {self.input_angle:.1f}°, near ({place}); they may share none."
        )
        cure = "Give these parts more clearance, or leave their sizes out to have them chosen."
        return Finding("error", "solid_overlap", problem, cure, self.volume, 0)


def body_findings(name: str, mesh: Trimesh, volume: float, tolerance: float) -> list[Finding]:
    """An error if a mesh is not watertight, or does not hold the volume that its outlines give."""
    limit = mesh.area * (tolerances.TESSELLATION + tolerance) / 2
    miss = abs(mesh.volume - volume)
    if mesh.is_watertight and mesh.is_winding_consistent and miss <= limit:
        return []
    fault = f"is {miss:.4g} mm³ off its volume" if miss > limit else "is not watertight"
    problem = f"The solid of {name} {fault}."
    cure = "Change `face_width` or a wall's size a little, or build the DXF alone."
    return [Finding("error", "bad_solid", problem, cure, miss, limit)]


def overlaps(
    mechanism: Mechanism,
    meshes: Sequence[Trimesh],
    unbent: Mapping[str, Trimesh],
    turns: Sequence[float],
    progress: Callable[[int], None],
) -> list[Overlap]:
    """The largest overlap of each two parts, over these input angles.

    Args:
        meshes: One for each placement, as it stands in the assembly's file.
        unbent: The parts as they are made, from which other bent states are taken.
    """
    placements = mechanism.placements
    bodies = {id(mesh): _manifold(mesh.vertices, mesh.faces) for mesh in meshes}
    worst: dict[tuple[str, str], Overlap] = {}
    seen: set[tuple[object, ...]] = set()
    for step, turn in enumerate(turns):
        progress(step)
        placed = [
            _bent(placement, unbent[placement.part.name], turn)
            if placement.bend and turn
            else _posed(placement, bodies[id(mesh)], turn)
            for placement, mesh in zip(placements, meshes, strict=True)
        ]
        for first, second in _neighbours(placed):
            state = _state(placements[first], placements[second], turn)
            if state in seen:
                continue
            seen.add(state)
            names = placements[first].part.name, placements[second].part.name
            found = _overlap(placed[first] ^ placed[second], names, turn)
            if found and (names not in worst or found.volume > worst[names].volume):
                worst[names] = found
    return list(worst.values())


def _manifold(vertices: Any, faces: Any) -> Manifold:
    return Manifold(Mesh64(np.array(vertices, np.float64), np.array(faces, np.uint64)))


def _posed(placement: Placement, body: Manifold, turn: float) -> Manifold:
    return body.transform(placement.matrix(turn)[:3])


def _bent(placement: Placement, mesh: Trimesh, turn: float) -> Manifold:
    assert placement.bend
    x, y, z = np.array(mesh.vertices).T
    points = placement.bend(x + 1j * y, turn, z)
    return _manifold(np.column_stack([points.real, points.imag, z + placement.height]), mesh.faces)


def _neighbours(bodies: Sequence[Manifold]) -> Iterator[tuple[int, int]]:
    """The pairs whose bounding boxes share more than a face."""
    boxes = np.array([body.bounding_box() for body in bodies])
    low, high = boxes[:, :3], boxes[:, 3:] - tolerances.MESH_OVERLAP
    meets = ((low[:, None] < high) & (low < high[:, None])).all(axis=2)
    return (pair for pair in combinations(range(len(bodies)), 2) if meets[pair])


def _state(first: Placement, second: Placement, turn: float) -> tuple[object, ...]:
    """Equal for two pairs that lie the same way to each other, so that one check covers both."""
    if first.bend or second.bend:
        return id(first), id(second), turn
    relative = first.motion(turn).inverse().after(second.motion(turn))
    pose = np.round([*relative, second.height - first.height], 6)
    return first.part.name, second.part.name, *pose.tolist()


def _overlap(shared: Manifold, names: tuple[str, str], turn: float) -> Overlap | None:
    """The overlap, unless it is everywhere thinner than tessellation alone could make it."""
    if shared.is_empty():
        return None
    _, _, bottom, _, _, top = shared.bounding_box()
    if top - bottom < tolerances.MESH_OVERLAP:
        return None
    for height in bottom + (top - bottom) * np.array(SLICES):
        core = shared.slice(height).offset(-tolerances.MESH_OVERLAP / 2)
        if not core.is_empty():
            x, y = core.to_polygons()[0].mean(axis=0)
            point = float(x), float(y), float(height)
            return Overlap(names, math.degrees(turn), shared.volume(), point)
    return None
