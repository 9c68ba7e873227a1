"""Grading a class.

Each command is timed once, start-up included, on the same answers. `labs grade` runs one notebook
on each core, and `nbgrader autograde` runs one at a time.
"""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook

from benchmarks._harness import Comparison, Table, comparisons, race
from hmimo_lab.grading.course_folder import Issue
from hmimo_lab.grading.kernel import Limits
from hmimo_lab.grading.scoring import score
from hmimo_lab.grading.source import PARAMETERS, Lab, load_lab, role

BY_NAME_ONLY = True
LAB, STUDENTS = 2, 30
# Every third student leaves this answer out, so that the two graders have something to agree on.
LEFT_OUT = "channels"


def run(size: int = STUDENTS) -> Table:
    lab = load_lab(LAB)
    students = [f"student{index:02}" for index in range(size)]
    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
        seconds, points = _with_hmimo_lab(Path(ours), lab, students)
        their_seconds, their_points = _with_nbgrader(Path(theirs), lab, students)
    agreed = sum(points[student] == their_points[student] for student in students)
    row = Comparison(
        f"`labs grade`, with feedback pages: time per student, {size} students, lab {LAB}",
        seconds / size,
        "`nbgrader autograde`",
        their_seconds / size,
        2,
        f"the same points for {agreed} of {size} students",
        agreed == size,
    )
    return comparisons([row, _lab_5_at_its_extremes()])


def _lab_5_at_its_extremes() -> Comparison:
    """The search for a counterexample is longest for a small slip and a high frequency."""
    lab, drawing = load_lab(5), {}
    exec(next(cell.source for cell in lab.notebook.cells if cell.id == PARAMETERS), drawing)
    issues = [
        Issue(f"OMEGA = {omega}\nMANUSCRIPT = {drawing['manuscript_with'](*slip)}")
        for omega, slip in ((16.0, (4, "1/sqrt(2)")), (12.0, (1, "1/2")))
    ]
    runs = (partial(score, lab.content, lab, each, Limits(), threading.Event()) for each in issues)
    seconds, results = zip(*race(*runs, seconds=6), strict=True)
    points = [sum(result.points.values()) for result in results]
    is_full = points == [lab.points(by_hand=False)] * 2
    return Comparison(
        "Lab 5's reference answers in a new kernel, with the hardest parameters",
        seconds[0],
        "the easiest",
        seconds[1],
        0.5,
        "full points for both" if is_full else f"{points} points",
        is_full,
    )


def _with_hmimo_lab(folder: Path, lab: Lab, students: list[str]) -> tuple[float, dict[str, float]]:
    (folder / "class.csv").write_text("\n".join(["id", *students]))
    _timed(folder, f"hmimo_lab labs release {LAB} --roster class.csv --course course")
    _hand_in(folder, lab, {s: folder / f"course/handout/{s}/{lab.name}.ipynb" for s in students})
    seconds = _timed(folder, f"hmimo_lab labs grade {LAB} submitted --course course")
    with (folder / f"course/grades/{lab.name}.csv").open(encoding="utf-8-sig") as file:
        return seconds, {row["id"]: float(row["automatic"]) for row in csv.DictReader(file)}


def _with_nbgrader(folder: Path, lab: Lab, students: list[str]) -> tuple[float, dict[str, float]]:
    shutil.copytree(lab.path.parent, folder / "source" / lab.name)
    _timed(folder, f"nbgrader generate_assignment {lab.name} --log-level=ERROR")
    _hand_in(folder, lab, dict.fromkeys(students, folder / f"release/{lab.name}/{lab.name}.ipynb"))
    print(f"nbgrader autograde is working through the same {len(students)}", file=sys.stderr)
    seconds = _timed(folder, f"nbgrader autograde {lab.name} --log-level=ERROR")
    with Gradebook(f"sqlite:///{folder}/gradebook.db") as book:
        return seconds, {s: book.find_submission(lab.name, s).code_score for s in students}


def _hand_in(folder: Path, lab: Lab, handouts: dict[str, Path]) -> None:
    for index, (student, path) in enumerate(handouts.items()):
        notebook = nbformat.read(path, as_version=4)
        for cell, original in zip(notebook.cells, lab.notebook.cells, strict=True):
            if role(original).is_answer and (index % 3 or original.id != LEFT_OUT):
                cell.source = original.source
        target = folder / "submitted" / student / lab.name / path.name
        target.parent.mkdir(parents=True)
        nbformat.write(notebook, target)


def _timed(folder: Path, command: str) -> float:
    # nbgrader looks for alembic on PATH.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", *command.split()],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.DEVNULL,
        # Ours shows its progress there, and nbgrader only warnings.
        stderr=subprocess.PIPE if command.startswith("nbgrader") else None,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(f"{command} failed\n{done.stderr or ''}")
    return time.perf_counter() - start
