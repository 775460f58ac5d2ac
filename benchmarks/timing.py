"""Medians of repeated runs, after one that warms caches and compiles bytecode."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable

CACHING = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def median(work: Callable[[], object], runs: int = 7) -> float:
    """The median seconds of a piece of work."""
    seconds = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds[1:])


def run(*words: object) -> str:
    """Run a process that must succeed, and give what it printed."""
    done = subprocess.run(list(map(str, words)), env=CACHING, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{words} failed:\n{done.stdout}{done.stderr}")
    return done.stdout
