"""The time and peak memory of one call, in a process that has done nothing else."""

import multiprocessing
import re
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import hmimo_lab as hl


class Measured(NamedTuple):
    seconds: float
    peak_bytes: int
    """Of the whole process, Python and its libraries included."""
    added_bytes: int
    """What the call added to that peak."""
    result: Any


def measure(
    call: Callable[..., Any], *arguments: Any, summary: Callable[[Any], Any] = type
) -> Measured:
    """Run `call`, and bring back `summary` of what it returned."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, call, arguments, summary).result()


def _measure_here(
    call: Callable[..., Any], arguments: tuple[Any, ...], summary: Callable[[Any], Any]
) -> Measured:
    # This loads the libraries that the package imports only when it needs them.
    hl.decompose(hl.Rectangle(1, 1), hl.Isotropic())
    before, start = _peak_bytes(), time.perf_counter()
    result = call(*arguments)
    seconds, peak = time.perf_counter() - start, _peak_bytes()
    return Measured(seconds, peak, peak - before, summary(result))


def _peak_bytes() -> int:
    if sys.platform == "linux":
        # Here getrusage would start from the parent's peak.
        status = Path("/proc/self/status").read_text()
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
