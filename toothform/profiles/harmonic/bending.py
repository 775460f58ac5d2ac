"""The exact motion of a rim whose neutral line bends and does not stretch."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from toothform.geometry.curves import Trace
from toothform.geometry.motion import Pose, Ride, Track
from toothform.geometry.numerics import Floats, Points, Values, cis, unit
from toothform.geometry.outline import Outline


@dataclass(frozen=True, eq=False)
class NeutralLine:
    """The line ρ(ψ) = r0 + w0 cos nψ, as long as the circle of radius rn that it was.

    The radius and the deflection may be arrays of candidates whose last axis has length one.

    Attributes:
        steps: The steps in which its length is integrated over half a wave.
    """

    radius: Values
    deflection: Values
    waves: int
    steps: int = 2048

    @cached_property
    def bearings(self) -> Floats:
        """Angles ψ from the major axis to the minor."""
        return np.linspace(0, math.pi / self.waves, self.steps + 1)

    def _steps(self, mean_radius: Values) -> Values:
        phase = self.waves * (self.bearings[1:] + self.bearings[:-1]) / 2
        radius = mean_radius + self.deflection * np.cos(phase)
        return np.hypot(radius, self.waves * self.deflection * np.sin(phase))

    @cached_property
    def mean_radius(self) -> Values:
        """r0."""
        mean = self.radius
        for _ in range(4):
            length = self._steps(mean).mean(axis=-1, keepdims=np.ndim(mean * self.deflection) > 0)
            mean = mean + self.radius - length
        return mean

    @cached_property
    def material_angles(self) -> Floats:
        """The angle φ at which the material at each of `bearings` lay on the round rim."""
        lengths = np.insert(np.cumsum(self._steps(self.mean_radius), axis=-1), 0, 0, axis=-1)
        return lengths / lengths[..., -1:] * self.bearings[-1]

    def at(self, bearing: Values) -> tuple[Points, Points]:
        """The points and outward normals at angles ψ."""
        phase, direction = self.waves * bearing, cis(bearing)
        radius = self.mean_radius + self.deflection * np.cos(phase)
        tilt = unit(radius + 1j * self.waves * self.deflection * np.sin(phase))
        return radius * direction, tilt * direction

    def carrying(self, bearing: Values) -> Pose:
        """The pose that takes a rigid tooth from the round rim's x axis to an angle ψ."""
        point, normal = self.at(bearing)
        return Pose(normal, point - self.radius * normal)

    def pose(self, angle: Values) -> Pose:
        """The pose of the tooth at a material angle φ."""
        wave = 2 * math.pi / self.waves
        nearest = wave * np.round(angle / wave)
        off_axis = np.interp(np.abs(angle - nearest), self.material_angles, self.bearings)
        return self.carrying(nearest + np.sign(angle - nearest) * off_axis)

    @property
    def curvatures(self) -> tuple[float, float]:
        """The curvature on the major axis and on the minor."""
        major, minor = (
            (self.mean_radius + w0 * (1 + self.waves**2)) / (self.mean_radius + w0) ** 2
            for w0 in (self.deflection, -self.deflection)
        )
        return float(major), float(minor)

    def inset(self, distance: float) -> Outline:
        """The contour that lies this far inside the line."""

        def contour(bearing: Floats) -> tuple[Points, Points]:
            point, normal = self.at(bearing)
            return point - distance * normal, 1j * normal

        return Outline((Trace(contour, 0, math.pi / self.waves),), self.waves)

    def ride(self, rate: float, sink: float = 0.0) -> Ride:
        """The first tooth's motion; it may be sunk into the rim. The generator is the input."""
        track = Track(lambda angle: self.pose(angle).after(Pose(1, -sink)), -math.pi, 2 * math.pi)
        return Ride(track, rate=rate, spin=1)


@dataclass(frozen=True, eq=False)
class Bending:
    """Bends a whole flexspline: the rim follows the line, and each tooth stays rigid on it.

    Attributes:
        rate: Turns of the rim's material past the generator for each turn of the input.
        coning: The share of the deflection that there is at a height.
    """

    line: NeutralLine
    teeth: Outline
    rate: float
    coning: Callable[[float], float]

    def section(self, height: float) -> NeutralLine:
        """The neutral line at a height."""
        return replace(self.line, deflection=self.line.deflection * self.coning(height))

    def __call__(self, points: Points, turn: float, height: Values = None) -> Points:
        """Where points of the round part go at an input angle; by default, in the teeth's plane."""
        if height is None:
            return self._bend(self.line, points, turn)
        heights, bent = np.broadcast_to(height, points.shape), np.empty_like(points)
        for level in np.unique(heights):
            bent[heights == level] = self._bend(self.section(level), points[heights == level], turn)
        return bent

    def _bend(self, line: NeutralLine, points: Points, turn: float) -> Points:
        (root, tip), pitch = self.teeth.radii, 2 * math.pi / self.teeth.count
        angle, radius = np.angle(points), np.abs(points)
        tooth = pitch * np.round(angle / pitch)
        rim = line.pose(angle + self.rate * turn).place(radius)
        rigid = line.pose(tooth + self.rate * turn).place(points * cis(-tooth))
        up = np.clip((radius - root) / (0.3 * (tip - root)), 0, 1)
        return cis(turn) * (rim + up * up * (3 - 2 * up) * (rigid - rim))
