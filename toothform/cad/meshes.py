"""Tessellate solids to an absolute tolerance.

Every face of these solids is level, or ruled between two level edges. So the kernel divides the
edges, and the faces are filled from them. The kernel's own mesher needs thirty times as many
triangles to keep the tolerance on a flank, and quadratic time on a face with many teeth.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from manifold3d import triangulate
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.TopAbs import TopAbs_Orientation, TopAbs_ShapeEnum
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape
from trimesh import Trimesh

from toothform.geometry import tolerances
from toothform.geometry.numerics import Floats

CHORD = 0.6 * tolerances.TESSELLATION
"""The share of the tolerance that edges may use; the rest is for the twist of lofted faces."""


class _Rail(NamedTuple):
    """Points along an edge, and how far along each is, from 0 to 1."""

    points: Floats
    along: Floats

    def reversed(self) -> _Rail:
        return _Rail(self.points[::-1], 1 - self.along[::-1])

    def at(self, along: Floats) -> Floats:
        return np.column_stack([np.interp(along, self.along, axis) for axis in self.points.T])


class _Edges:
    """Divides each edge once, so that the faces on its two sides share its points."""

    def __init__(self) -> None:
        self.known = TopTools_IndexedMapOfShape()
        self.rails: dict[int, _Rail | None] = {}

    def rail(self, edge: Any) -> _Rail | None:
        """The edge in the direction that its face runs; None if it is not level."""
        index = self.known.Add(edge)
        if index not in self.rails:
            self.rails[index] = _divide(TopoDS.Edge_s(edge))
        rail = self.rails[index]
        backwards = edge.Orientation() == TopAbs_Orientation.TopAbs_REVERSED
        return rail.reversed() if rail and backwards else rail


def tessellate(solid: Any) -> Trimesh:
    """The solid's mesh, with its vertices merged."""
    edges, triangles = _Edges(), []
    strips: dict[tuple[float, ...], list[tuple[_Rail, _Rail]]] = defaultdict(list)
    for face in _within(solid, TopAbs_ShapeEnum.TopAbs_FACE):
        rails = [edges.rail(edge) for edge in _within(face, TopAbs_ShapeEnum.TopAbs_EDGE)]
        if all(rails):
            triangles.append(_level_face(face, edges))
        else:
            first, second = filter(None, rails)
            heights = sorted(round(rail.points[0, 2], 6) for rail in (first, second))
            strips[tuple(heights)].append((first, second.reversed()))
    for band in strips.values():
        rows = math.ceil(max(_twist(*pair) for pair in band) / (tolerances.TESSELLATION - CHORD))
        triangles += [part for pair in band for part in _ruled_face(*pair, rows)]
    corners = np.concatenate(triangles).reshape(-1, 3)
    return Trimesh(corners, np.arange(len(corners)).reshape(-1, 3))


def _within(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def _divide(edge: Any) -> _Rail | None:
    start, end = (
        BRep_Tool.Pnt_s(vertex(edge)).Coord()
        for vertex in (TopExp.FirstVertex_s, TopExp.LastVertex_s)
    )
    if abs(end[2] - start[2]) > 1e-7:
        return None
    division = GCPnts_TangentialDeflection(BRepAdaptor_Curve(edge), 0.5, 0.8 * CHORD)
    count = division.NbPoints()
    inner = [division.Value(index).Coord() for index in range(2, count)]
    along = np.array([division.Parameter(index + 1) for index in range(count)])
    return _Rail(np.array([start, *inner, end]), (along - along[0]) / (along[-1] - along[0]))


def _level_face(face: Any, edges: _Edges) -> Floats:
    loops = []
    for wire in _within(face, TopAbs_ShapeEnum.TopAbs_WIRE):
        explorer, rails = BRepTools_WireExplorer(TopoDS.Wire_s(wire)), []
        while explorer.More():
            rails.append(edges.rail(explorer.Current()))
            explorer.Next()
        loops.append(np.concatenate([rail.points[:-1] for rail in rails if rail]))
    area = sum(np.cross(loop, np.roll(loop, -1, axis=0))[:, 2].sum() for loop in loops)
    from_outside = [loop[:, :2] * (1, np.sign(area)) for loop in loops]
    return np.concatenate(loops)[triangulate(from_outside)]


def _twist(first: _Rail, second: _Rail) -> float:
    """How far the face bulges from triangles that reach from one rail to the other."""
    alike = len(first.points) == len(second.points)
    if alike and np.abs(first.points - second.points)[:, :2].max() < 1e-7:
        return 0.0
    along = np.union1d(first.along, second.along)
    low, high = (np.diff(rail.at(along)[:, :2] @ (1, 1j)) for rail in (first, second))
    return float(np.abs((low * np.conj(high)).imag / (np.abs(low + high) + 1e-12)).max() / 2)


def _ruled_face(first: _Rail, second: _Rail, rows: int) -> Iterator[Floats]:
    rails = [first, second]
    if rows > 1:
        along = max(first.along, second.along, key=len)
        low, high = first.at(along), second.at(along)
        between = ((low * (rows - k) + high * k) / rows for k in range(1, rows))
        rails[1:1] = [_Rail(points, along) for points in between]
    return (_zip(*pair) for pair in pairwise(rails))


def _zip(first: _Rail, second: _Rail) -> Floats:
    """Triangles between two rails, stepping along whichever lags."""
    steps = np.concatenate([first.along[1:], second.along[1:]])
    on_first = np.argsort(steps, kind="stable") < len(first.along) - 1
    i, j = np.cumsum(on_first), np.cumsum(~on_first)
    behind = np.where(on_first[:, None], first.points[i - 1], second.points[j - 1])
    return np.stack([behind, first.points[i], second.points[j]], axis=1)
