"""The signed distance from points to a repeating, mirror-symmetric contour."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from toothform.geometry import tolerances
from toothform.geometry.arcs import Arcs
from toothform.geometry.numerics import Floats, Points, cis, dot, unit

NODES = 40
"""About how many short arcs half a pitch is cut into, beyond those that the fit needs."""

_BLOCK = 4096


class Field:
    """Distances to a contour: positive in the air, negative in the material.

    By symmetry, the nearest place to any point lies in the same half pitch. So each point is
    folded into that half pitch, and measured exactly against the arcs at the nearest vertex.

    Attributes:
        half: Half a pitch, as short arcs.
        joints: The vertices of `half` at which one exact curve gives way to the next.
        corners: The points of `half` at which the contour has a corner.
    """

    def __init__(self, curves: Sequence[Arcs], count: int, side: int) -> None:
        step = sum(curve.lengths.sum() for curve in curves) / NODES
        pieces = [
            curve.split(np.ceil(curve.lengths / step + np.abs(curve.sweeps) / 0.3).astype(int))
            for curve in curves
        ]
        self.half = half = Arcs.join(pieces)
        self.joints = np.cumsum([len(piece) for piece in pieces])[:-1]
        self.count, self.side = count, side

        bend = cis(half.sweeps / 2)
        leaving, arriving = half.directions / bend, half.directions * bend
        before = np.append(-np.conj(leaving[0]), arriving)
        after = np.append(leaving, -np.conj(arriving[-1]) * cis(2 * np.pi / count))
        self.corners = half.vertices[np.abs(after - before) > tolerances.CORNER]
        self._vertex_normals = -1j * side * unit(before + after)

        self._origin = half.vertices.mean()
        local = half.vertices - self._origin
        self._lifted = np.stack([-2 * local.real, -2 * local.imag, np.abs(local) ** 2])

    def __call__(self, points: Points) -> Floats:
        """The signed distance of each point."""
        return self.nearest(points)[0]

    def folded(self, points: Points) -> Points:
        """Each point's image in the first half pitch."""
        turned = points * np.conj(self._turns(points))
        return turned.real + 1j * np.abs(turned.imag)

    def _turns(self, points: Points) -> Points:
        pitch = 2 * np.pi / self.count
        return cis(pitch * np.round(np.angle(points) / pitch))

    def nearest(self, points: Points) -> tuple[Floats, Points]:
        """The signed distance of each point, and the direction in which it grows."""
        flat = np.ravel(points)
        turn = self._turns(flat)
        folded = flat * np.conj(turn)
        mirrored = folded.imag < 0
        folded = np.where(mirrored, np.conj(folded), folded)
        blocks = [self._measure(folded[i : i + _BLOCK]) for i in range(0, len(flat) or 1, _BLOCK)]
        distance, normal = (np.concatenate(column) for column in zip(*blocks, strict=True))
        normal = np.where(mirrored, np.conj(normal), normal) * turn
        return distance.reshape(np.shape(points)), normal.reshape(np.shape(points))

    def _measure(self, points: Points) -> tuple[Floats, Points]:
        half, local = self.half, points - self._origin
        squares = np.column_stack([local.real, local.imag, np.ones(len(local))]) @ self._lifted
        vertex = squares.argmin(axis=1)
        left, right = np.maximum(vertex - 1, 0), np.minimum(vertex, len(half) - 1)
        along_left, to_left = half.project(left, points)
        along_right, to_right = half.project(right, points)
        use_left = to_left < to_right
        index, along = np.where(use_left, left, right), np.where(use_left, along_left, along_right)
        foot, tangent = half.at(index, along)
        at_vertex = np.abs(along) >= half.lengths[index] / 2
        outward = np.where(
            at_vertex, self._vertex_normals[index + (along > 0)], -1j * self.side * tangent
        )
        away = points - foot
        sign = np.where(dot(outward, away) < 0, -1.0, 1.0)
        distance = np.minimum(to_left, to_right)
        normal = np.where(distance > tolerances.COINCIDENT, sign * unit(away), outward)
        return sign * distance, normal
