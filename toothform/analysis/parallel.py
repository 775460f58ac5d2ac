"""Run many checks on all cores."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Counted = Callable[[int, int], None]
"""Is told how many items are done, and how many there are."""

WORTH_PROCESSES = 8
"""Fewer items are done sooner than processes start."""


def each(
    work: Callable[[Item], Outcome], items: Sequence[Item], counted: Counted | None = None
) -> list[Outcome]:
    """The outcomes in order.

    joblib starts its processes afresh on every system, and without running the caller's script
    again, so that needs no `if __name__` guard.
    """
    from joblib import Parallel, delayed

    pool = Parallel(-1 if len(items) >= WORTH_PROCESSES else 1, return_as="generator")
    outcomes: list[Outcome] = []
    for outcome in pool(delayed(work)(item) for item in items):
        outcomes.append(outcome)
        if counted:
            counted(len(outcomes), len(items))
    return outcomes
