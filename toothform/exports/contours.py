"""Outlines as they are exported: fitted to the tolerance, offset, and measured."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from toothform.errors import OutputError
from toothform.geometry.arcs import Arcs
from toothform.geometry.curves import Arc, arcs_of
from toothform.geometry.offset import offset
from toothform.geometry.outline import Outline
from toothform.geometry.splines import Spline


@dataclass(frozen=True, eq=False)
class Contour:
    """One contour of a file.

    Attributes:
        allowance: How far it may stand proud of the exact outline without spoiling the mesh.
            Where that is less than the tolerance, the rest is spent on the side of the material.
        distance: How far it is offset from the material.
    """

    outline: Outline
    tolerance: float
    allowance: float
    distance: float = 0.0

    @property
    def radius(self) -> float | None:
        """The radius, if it is a plain circle."""
        outline = self.outline
        return outline.radius and outline.radius + outline.side * self.distance

    @property
    def _band(self) -> float:
        """The tolerance on either side of the middle of what is allowed."""
        return (self.tolerance + min(self.allowance, self.tolerance)) / 2

    def _half(self, share: float, *, exact_arcs: bool = True) -> Arcs:
        """Half a pitch in the middle of the band, having used this share of its width."""
        outline = self.outline
        exact = exact_arcs and all(isinstance(curve, Arc) for curve in outline.half)
        distance = self.distance - (0 if exact else self.tolerance - self._band)
        half = offset(outline.half_arcs(share * self._band), outline.count, distance * outline.side)
        if half is None:
            raise OutputError(
                f"`offset` = {self.distance:g} leaves nothing of a contour. Lower it."
            )
        return half

    @cached_property
    def arcs(self) -> Arcs:
        """One pitch as tangent arcs."""
        half = self._half(0.95).without_slivers(0.05 * self._band).flattened()
        return Arcs.join([half.mirrored(), half])

    @cached_property
    def lines(self) -> Arcs:
        """One pitch as straight lines."""
        points = self._half(0.1, exact_arcs=False).merged().polyline(0.88 * self._band)
        half = Arcs(points, np.zeros(len(points) - 1))
        return Arcs.join([half.mirrored(), half])

    @cached_property
    def splines(self) -> list[Spline]:
        """One pitch as cubic splines."""
        if self.distance == 0:
            return self.outline.splines(min(self.allowance, self.tolerance))
        moved = replace(self.outline, half=arcs_of(self._half(0.8, exact_arcs=False)))
        return moved.splines(0.15 * self._band)

    def closed(self, pitch: Arcs) -> Arcs:
        """The whole contour from one of its pitches, in the part's frame."""
        return pitch.repeated(self.outline.count).moved(shift=self.outline.center)

    def deviation(self, dialect: str) -> float:
        """The most that a dialect's curves lie off their place, measured to the exact outline."""
        if self.radius is not None and dialect != "lines":
            return 0.0
        if dialect == "splines":
            points = np.concatenate([spline.sample(12) for spline in self.splines])
        else:
            pitch = self.lines if dialect == "lines" else self.arcs
            points = pitch.split(np.full(len(pitch), 12)).vertices
        distances = self.outline.field.half.distance(self.outline.field.folded(points))
        return float(np.abs(distances - abs(self.distance)).max())
