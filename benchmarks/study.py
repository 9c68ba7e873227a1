"""The study of Fig. 8."""

import time

import numpy as np

import hmimo_lab as hl
from benchmarks._harness import Table, duration
from hmimo_lab.channel.study import reconstruction_study

REALISATIONS, EXTRA_NODES, WORKERS = 1000, (0, 2, 4, 6), (1, 2)


def run() -> Table:
    rows, results = [], []
    for workers in WORKERS:
        start = time.perf_counter()
        errors = reconstruction_study(hl.Rectangle(4, 4), EXTRA_NODES, REALISATIONS, 0, workers)
        seconds = time.perf_counter() - start
        results.append(errors)
        medians = (f"{median:.0e}" for median in np.median(errors, axis=0))
        rows.append([workers, duration(seconds), *medians, np.sum(errors != results[0])])
    columns = (f"$M_0 = {extra}$" for extra in EXTRA_NODES)
    return Table(["Workers", "Time", *columns, "Values that differ from the first row's"], rows)
