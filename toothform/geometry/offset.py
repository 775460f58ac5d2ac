"""Offset a repeating chain of arcs, and cut away the loops that this makes."""

from __future__ import annotations

import numpy as np

from toothform.geometry import tolerances
from toothform.geometry.arcs import Arcs
from toothform.geometry.curves import Arc, arcs_of
from toothform.geometry.numerics import Floats, Points, cis, dot

_SLACK = 1e-7


def offset(half: Arcs, count: int, distance: float) -> Arcs | None:
    """Half a pitch of the contour that lies `distance` outside this one (negative: inside).

    Outer corners are rounded, inner ones trimmed, and a space too narrow to enter is passed over.
    Gives None if nothing is left of the contour.
    """
    if distance == 0:
        return half
    pitch = Arcs.join([half.mirrored(), half])
    whole = Arcs.join(pitch.moved(cis(2 * np.pi * k / count)) for k in (-1, 0, 1))
    pieces = _raw(whole, len(pitch) + len(half) - 1, len(half) + 1, distance)
    # By symmetry nothing beyond this half pitch comes nearer to it, so its mirror lines can
    # stand for all the rest.
    reach = 2 * (np.abs(half.vertices).max() + half.lengths.sum() + abs(distance))
    mirrors = [Arc(-reach * side, reach * side) for side in (1 + 0j, complex(cis(np.pi / count)))]
    parts = [
        part
        for index, piece in enumerate(pieces)
        for part in _cut(piece, [*pieces[:index], *pieces[index + 1 :], *mirrors])
    ]
    if not parts:
        return None
    middles = np.array([part.chain.middles[0] for part in parts])
    inside = (middles.imag > 0) & (np.angle(middles) < np.pi / count)
    clear = whole.distance(middles) > abs(distance) - tolerances.COINCIDENT / 10
    return _link([part for part, keep in zip(parts, inside & clear, strict=True) if keep], count)


def _raw(chain: Arcs, first: int, count: int, distance: float) -> list[Arc]:
    """Offset the arcs after `first` singly, round their corners, drop any turned inside out."""
    index = np.arange(first, first + count + 1)
    starts, ends = (
        chain.vertices[index + end]
        - 1j * distance * chain.directions[index] * cis((end - 0.5) * chain.sweeps[index])
        for end in (0, 1)
    )
    pieces = []
    for k in range(1, count + 1):
        turn = chain.turns[index[k] - 1]
        if turn * distance > tolerances.COINCIDENT:
            pieces.append(Arc(ends[k - 1], starts[k], float(np.tan(turn / 4))))
        if k < count and 1 + chain.curvatures[index[k]] * distance > 1e-9:
            pieces.append(Arc(starts[k], ends[k], float(chain.bulges[index[k]])))
    return pieces


def _cut(piece: Arc, others: list[Arc]) -> tuple[Arc, ...]:
    """The parts into which other arcs cut this one."""
    chain, length = piece.chain, piece.chain.lengths[0]
    along = _crossings(chain, others)
    inner = np.unique(along[np.abs(along) < length / 2 - _SLACK])
    inner = inner[np.diff(inner, prepend=-np.inf) > _SLACK]
    vertices = np.concatenate([[piece.start], chain.at(0, inner)[0], [piece.end]])
    steps = np.diff(np.concatenate([[-length / 2], inner, [length / 2]]))
    return arcs_of(Arcs(vertices, np.tan(chain.sweeps[0] * steps / length / 4)))


def _crossings(arc: Arcs, others: list[Arc]) -> Floats:
    """How far from its middle the arc's circle crosses each of the others.

    With u = 2 tan(k s / 2) / k for the distance s, a crossing is the root of a quadratic in u that
    stays well conditioned as either curvature k goes to zero.
    """
    ends = np.array([(other.start, other.end) for other in others]).ravel()
    chain = Arcs(ends, np.repeat([other.bulge for other in others], 2)[:-1])
    index = np.arange(0, len(chain), 2)
    own, theirs = arc.curvatures[0], chain.curvatures[index]
    frame = np.conj(chain.directions[index])
    point, heading = (arc.middles[0] - chain.middles[index]) * frame, arc.directions[0] * frame
    gradient = theirs * point - 1j
    c = theirs * np.abs(point) ** 2 - 2 * point.imag
    b = 2 * dot(gradient, heading)
    a = c * own**2 / 4 + theirs + own * dot(gradient, 1j * heading)
    with np.errstate(all="ignore"):
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        along = 2 * np.arctan(own * np.stack([q / a, c / q]) / 2) / own
    real = np.isfinite(along)
    along, index = along[real], np.broadcast_to(index, real.shape)[real]
    return along[chain.project(index, arc.at(0, along)[0])[1] < _SLACK]


def _link(parts: list[Arc], count: int) -> Arcs | None:
    """Chain the parts that lead from one mirror line to the other; the rest are closed pockets."""
    starts: Points = np.array([part.start for part in parts], dtype=complex)
    reach = 100 * _SLACK
    for first in np.flatnonzero(np.abs(starts.imag) < reach):
        path = [int(first)]
        while True:
            end = parts[path[-1]].end
            gaps = np.abs(starts - end)
            gaps[path] = np.inf
            if gaps.min() > reach:
                break
            path.append(int(gaps.argmin()))
        if abs((end * cis(-np.pi / count)).imag) < reach:
            kept = [parts[k] for k in path if abs(parts[k].end - parts[k].start) > reach]
            if kept:
                vertices = [parts[first].start, *(part.start for part in kept[1:]), end]
                return Arcs(np.array(vertices), np.array([part.bulge for part in kept])).merged()
    return None
