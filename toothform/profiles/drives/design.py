"""The keys of an eccentric drive, and sound defaults for its sizes."""

from __future__ import annotations

import math
from typing import Annotated, Literal, Self

from toothform.profiles.design import MAX_LENGTH, either, stock
from toothform.profiles.housing import RingDesign, advised_wall
from toothform.profiles.materials import MaterialName
from toothform.profiles.parameters import key

BEARINGS: tuple[tuple[float, float], ...] = (
    (3, 8), (4, 11), (5, 13), (6, 15), (7, 17), (8, 19), (10, 22), (12, 24), (15, 28), (17, 30),
    (20, 37), (25, 42), (30, 47), (35, 55), (40, 62), (50, 72), (60, 85), (70, 100), (80, 110),
    (100, 140),
)  # fmt: skip
"""Bore and outside diameter of the thin ball bearings of ISO 15's diameter series 9."""


def _size(help: str, low: float = 0.05) -> object:
    return key(help, "mm", low, MAX_LENGTH, group="Drive")


def _friction(contact: str) -> object:
    return key(f"Coefficient of friction {contact}.", "", 0, 0.5, group="Loads")


class DriveDesign(RingDesign):
    """A design whose satellite runs on an eccentric."""

    bore: Annotated[
        float | None,
        key("Diameter of the central hole; 0 for none.", "mm", 0, MAX_LENGTH, group="Body"),
    ] = None

    output: Annotated[
        Literal["pins", "cranks"] | None,
        key("The output mechanism. Left out, only the two wheels are made.", group="Drive"),
    ] = None
    discs: Annotated[
        int | None, key("Discs, evenly phased on the input shaft.", "", 1, 3, group="Drive")
    ] = None
    output_count: Annotated[
        int | None, key("Output pins, or idler cranks.", "", 1, 48, group="Drive")
    ] = None
    output_radius: Annotated[float | None, _size("From the axis to the pins or idlers.")] = None
    output_diameter: Annotated[
        float | None, _size("Diameter of an output pin, or of an idler's eccentric.")
    ] = None
    output_clearance: Annotated[
        float | None, key("Play of a pin or idler in its hole.", "mm", 0, 5, group="Drive")
    ] = None
    seat_diameter: Annotated[float | None, _size("Diameter of the input's bearing seats.")] = None
    shaft_diameter: Annotated[float | None, _size("Diameter of the input shaft.")] = None

    torque: Annotated[
        float | None, key("Torque at the output.", "N·m", 1e-6, 1e7, group="Loads")
    ] = None
    speed: Annotated[float | None, key("Speed of the input.", "rpm", 1e-3, 1e5, group="Loads")] = (
        None
    )
    material: Annotated[MaterialName | None, key("Material of the discs.", group="Loads")] = None
    ring_material: Annotated[MaterialName | None, key("Material of the ring.", group="Loads")] = (
        None
    )
    tooth_friction: Annotated[float | None, _friction("between the teeth")] = None
    pin_friction: Annotated[float | None, _friction("at the output pins")] = None
    idler_friction: Annotated[float | None, _friction("at the idlers")] = None
    bearing_friction: Annotated[float | None, _friction("in the eccentric bearing")] = None

    @property
    def loaded(self) -> bool:
        """Whether the statics are wanted."""
        return self.output is not None or self.torque is not None

    def with_loads(self) -> Self:
        """A copy with the materials and the friction resolved, where they apply."""
        frictions = {
            "tooth_friction": 0.05,
            "pin_friction": 0.05,
            "idler_friction": 0.05,
            "bearing_friction": 0.002,
        }
        self.only_with(self.loaded, "`output` or `torque`", *frictions)
        self.only_with(self.torque is not None, "`torque`", "speed", "material", "ring_material")
        design = self.resolved(**frictions) if self.loaded else self
        if self.torque is None:
            return design
        return design.resolved(material="steel", ring_material=either(self.material, "steel"))

    def with_drive(self, root_radius: float, throw: float) -> Self:
        """A copy with the bore and the drive's sizes resolved, for a disc with these roots."""
        self.only_with(
            self.output is not None,
            "`output`",
            *("discs", "output_count", "output_radius", "output_diameter", "output_clearance"),
            *("seat_diameter", "shaft_diameter"),
        )
        seat, bore = self._bearing(root_radius, throw)
        if self.output is None:
            return self.resolved(bore=bore if bore < 1.6 * root_radius else 0)
        radius = either(self.output_radius, stock((bore / 2 + root_radius) / 2))
        web = root_radius - bore / 2
        room = 2 * min(radius - bore / 2, root_radius - radius) if radius < root_radius else web
        if self.output_count is not None:
            room = min(room, 2.6 * radius * math.sin(math.pi / max(self.output_count, 2)))
        swing = 2 * throw if self.output == "pins" else 0
        least = 0.8 * throw if self.output == "pins" else 2.8 * throw
        diameter = either(self.output_diameter, stock(max(0.52 * room - swing, least, 0.05)))
        each = diameter + swing + 2 * advised_wall(root_radius)
        fitting = math.pi / math.asin(min(each / (2 * radius), 1))
        shaft = stock(max(0.97 * seat - 2 * throw, 0.05), math.floor)
        return self.resolved(
            bore=bore,
            discs=2,
            seat_diameter=seat,
            shaft_diameter=shaft,
            output_radius=radius,
            output_diameter=diameter,
            output_count=max(3, min(int(fitting), 8 if self.output == "pins" else 4)),
            output_clearance=0.01,
        )

    def _bearing(self, root_radius: float, throw: float) -> tuple[float, float]:
        """The eccentric bearing's bore and outside diameter: a stock size, unless one is given."""
        least = 1.04 * (either(self.shaft_diameter, throw) + 2 * throw)
        if self.bore is not None:
            listed = next((inner for inner, outer in BEARINGS if outer == self.bore), None)
            seat = either(listed, stock(max(0.6 * self.bore, 0.05)))
            return either(self.seat_diameter, seat), self.bore
        if self.seat_diameter is not None:
            return self.seat_diameter, dict(BEARINGS).get(
                self.seat_diameter, stock(1.6 * self.seat_diameter)
            )
        wanted = 0.7 * root_radius
        fitting = [size for size in BEARINGS if size[0] >= least and 0.7 < size[1] / wanted < 1.25]
        if fitting:
            return min(fitting, key=lambda size: abs(size[1] - wanted))
        seat = stock(max(0.65 * wanted, least, 0.05), math.ceil)
        return seat, stock(max(wanted, 1.25 * seat), math.ceil)
