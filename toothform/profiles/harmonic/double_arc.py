"""A double-arc flexspline tooth, and the room that it needs in the rigid wheel."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from toothform.geometry.arcs import Arcs
from toothform.geometry.curves import Arc
from toothform.geometry.motion import Pose
from toothform.geometry.numerics import Floats, Points, cis
from toothform.profiles.harmonic.bending import NeutralLine

CLEARANCE = 0.2
TANGENT = 0.1
TIP_ROUND, ROOT_ROUND = 0.15, 0.3
"""In modules: under each tip, the length of the arcs' common tangent, and the blending radii."""


class NoToothError(Exception):
    """The arcs do not reach the tip or the root within half a pitch."""


@dataclass(frozen=True)
class DoubleArc:
    """A convex head and a concave foot, joined by their tangent on the reference circle.

    Lengths are in modules and the angle is in degrees.
    """

    teeth: int
    depth: float
    addendum: float
    tooth_thickness: float
    flank_angle: float
    convex_radius: float
    concave_radius: float

    @property
    def tip_radius(self) -> float:
        """The radius of the tips."""
        return self.teeth / 2 + self.addendum

    @property
    def root_radius(self) -> float:
        """The radius of the roots."""
        return self.tip_radius - self.depth - CLEARANCE

    @cached_property
    def half(self) -> list[Arc]:
        """Half a pitch, from the middle of the tooth to the middle of the space."""
        middle = complex(self.teeth / 2, self.tooth_thickness / 2)
        upwards = cmath.rect(1, -math.radians(self.flank_angle))
        upper, lower = middle + upwards * TANGENT / 2, middle - upwards * TANGENT / 2
        head = upper - 1j * upwards * self.convex_radius
        foot = lower + 1j * upwards * self.concave_radius
        tip, tip_end, on_head = _blend(head, self.convex_radius, self.tip_radius, TIP_ROUND, 1)
        root, root_end, on_foot = _blend(
            foot, self.concave_radius, self.root_radius, ROOT_ROUND, -1
        )
        inside = tip_end.imag > 0.02 and cmath.phase(root_end) < (1 - 0.02) * math.pi / self.teeth
        if not (inside and on_head.real > upper.real and on_foot.real < lower.real):
            raise NoToothError
        return [
            Arc.between(0, self.tip_radius, tip_end),
            Arc.between(tip, tip_end, on_head),
            Arc.between(head, on_head, upper),
            Arc(upper, lower),
            Arc.between(foot, lower, on_foot),
            Arc.between(root, on_foot, root_end),
            Arc.between(0, root_end, cmath.rect(self.root_radius, math.pi / self.teeth)),
        ]

    def points(self, each: int) -> Points:
        """So many points on each arc from the tip to the foot."""
        arcs = self.half[:6]
        ends = np.array([arcs[0].start, *(arc.end for arc in arcs)])
        return Arcs(ends, np.array([arc.bulge for arc in arcs])).sample(each)

    def taller(self) -> DoubleArc:
        """The tooth with its head grown by as much of the clearance as it has room for."""
        for extra in CLEARANCE * np.array([1, 0.75, 0.5, 0.25]):
            grown = replace(self, addendum=self.addendum + extra, depth=self.depth + extra)
            try:
                return grown if grown.half else self
            except NoToothError:
                continue
        return self


def _blend(
    center: complex, radius: float, circle: float, blend: float, side: int
) -> tuple[complex, complex, complex]:
    """The centre of a small arc that touches a flank's arc and a circle, and where it touches."""
    near, far, apart = circle - side * blend, radius - blend, abs(center)
    cosine = (near**2 + apart**2 - far**2) / (2 * near * apart)
    if abs(cosine) >= 1:
        raise NoToothError
    middle = cmath.rect(near, cmath.phase(center) + side * math.acos(cosine))
    return middle, middle * circle / near, center + (middle - center) * radius / far


@dataclass(frozen=True, eq=False)
class Passage:
    """A tooth's way through one space of the rigid wheel, in modules.

    The space is seen from a point at its mouth, along rays from the root's middle to the tips.
    """

    tooth: DoubleArc
    line: NeutralLine
    ring_teeth: int

    @property
    def ring_tip_radius(self) -> float:
        """The radius of the rigid wheel's tips."""
        return float(self.tooth.tip_radius + self.line.deflection - self.tooth.depth)

    @property
    def eye(self) -> float:
        """The point from which the space is seen: just below the tips, so as to see past them."""
        return self.ring_tip_radius - 0.06

    @cached_property
    def poses(self) -> Pose:
        """The tooth's poses in the rigid wheel, from one minor axis to the next."""
        line = self.line
        bearings, angles = (
            np.concatenate([-half[:0:-1], half])[:, None]
            for half in (line.bearings, line.material_angles)
        )
        return Pose(cis(-angles * self.tooth.teeth / self.ring_teeth), 0).after(
            line.carrying(bearings)
        )

    def reach(self, rays: Floats, each: int) -> Floats:
        """How far the tooth reaches along each ray, a row a pose; zero where it misses the ray."""
        return self._along(self.poses.place(self.tooth.points(each)), rays)

    def root_reach(self, rays: Floats, each: int) -> Floats:
        """How far the space must reach for the tip to have its clearance on the major axis."""
        points = self.line.carrying(0.0).place(self.tooth.taller().points(each))
        crown = 0.07 * np.exp(-((rays / 0.16) ** 2))  # so that the root is hollow all across
        return self._along(points[None, :], rays)[0] + crown

    def _along(self, flanks: Points, rays: Floats) -> Floats:
        seen = flanks - self.eye
        angles = np.where(seen.real[:, :1] > 0, np.unwrap(np.angle(seen)), 3)
        angles = np.maximum.accumulate(angles, axis=1)
        rows = 12.0 * np.arange(len(seen))[:, None]
        reach = np.interp(rows + rays, (rows + angles).ravel(), np.abs(seen).ravel())
        return np.where((rays >= angles[:, :1] - 1e-9) & (rays <= angles[:, -1:]), reach, 0)
