"""Widgets

Each chapter is run in a new kernel, and then each control is moved to both of its ends. A redraw
is the time from setting the control to having the new PNG. The target is a third of a second
for the median, and a minute for a chapter.
"""

import json
import subprocess
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from benchmarks._harness import Table, duration, verdict

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
_TIME_REDRAWS = """
def time_redraws():
    import json, statistics, time

    start, times = time.perf_counter(), []
    for shown in list(Out.values()):
        for control in getattr(shown, "controls", {}).values():
            name = "index" if hasattr(control, "options") else "value"
            ends = range(len(control.options)) if name == "index" else (control.min, control.max)
            for setting in (*ends, getattr(control, name)):
                if setting != getattr(control, name):
                    before = time.perf_counter()
                    setattr(control, name, setting)
                    times.append(time.perf_counter() - before)
    print(json.dumps([statistics.median(times), max(times), time.perf_counter() - start]))


time_redraws()
"""


def run() -> Table:
    rows = []
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(_TIME_REDRAWS))
        start = time.perf_counter()
        NotebookClient(notebook, coalesce_streams=True).execute(stderr=subprocess.DEVNULL)
        median, slowest, redrawing = json.loads(notebook.cells[-1].outputs[-1].text)
        whole = time.perf_counter() - start - redrawing
        met = verdict("1/3 s, 60 s", median <= 1 / 3 and whole <= 60)
        rows.append((path.stem, duration(whole), duration(median), duration(slowest), met))
    return Table(("Chapter", "Run All", "Median redraw", "Slowest redraw", "Target"), rows)
