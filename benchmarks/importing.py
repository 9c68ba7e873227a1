"""Import time."""

import subprocess
import sys

from benchmarks._harness import Table, duration, verdict

REPEATS, TARGET = 7, 1.5


def _import_seconds(modules: str) -> float:
    script = f"from time import perf_counter as now; t = now(); import {modules}; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", script]))


def run() -> Table:
    pairs = [
        (_import_seconds("hmimo_lab"), _import_seconds("scipy.linalg, scipy.special"))
        for _ in range(REPEATS)
    ]
    ours, scipy = map(min, zip(*pairs, strict=True))
    target = verdict(f"at most {TARGET}", ours <= TARGET * scipy)
    return Table(
        ["`import hmimo_lab`", "`import scipy.linalg, scipy.special`", "Ratio", "Target"],
        [[duration(ours), duration(scipy), f"{ours / scipy:.2f}", target]],
    )
