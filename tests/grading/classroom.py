"""A small lab that starts quickly, and a class to give it to."""

import contextlib
import copy
import csv
import io
import os
import re
import zipfile

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hmimo_lab.cli import main

NUMBER = 9
KINDS = {
    "given": {"locked": True},
    "answer": {"solution": True},
    "test": {"grade": True, "locked": True},
    "written": {"grade": True, "solution": True},
}
SOLUTION = "### BEGIN SOLUTION\n{}\n### END SOLUTION"
HIDDEN = "\n### BEGIN HIDDEN TESTS\n{}\n### END HIDDEN TESTS"
DRAW = "def draw(rng):\n    return {'N': rng.randrange(10**9)}"
CELLS = [
    ("given", "opening", "# Lab 9 · Doubling\n\n### 9.1 · Double (2 points)", None),
    ("test", "parameters", "N = 4" + HIDDEN.format(DRAW), 0),
    ("answer", "double", SOLUTION.format("def double(x):\n    return x + x"), None),
    ("test", "double-test", "assert double(0) == 0" + HIDDEN.format("assert double(21) == 42"), 2),
    ("given", "square-task", "### 9.2 · Square (3 points)", None),
    ("answer", "square", SOLUTION.format("square = N * N"), None),
    ("test", "square-test", "assert square >= 0" + HIDDEN.format("assert square == N**2"), 3),
    ("given", "why-task", "### 9.3 · Why? (5 points)", None),
    ("written", "why", "The model answer.", 5),
]


def small_lab():
    notebook = new_notebook()
    for kind, name, source, points in CELLS:
        cell = (new_markdown_cell if kind in ("given", "written") else new_code_cell)(source)
        flags = {"grade": False, "solution": False, "locked": False, "schema_version": 3}
        cell.metadata.nbgrader = flags | KINDS[kind] | {"grade_id": name}
        if points is not None:
            cell.metadata.nbgrader.points = points
        notebook.cells.append(cell)
    return notebook


def cell(notebook, name):
    return next(c for c in notebook.cells if c.metadata.get("nbgrader", {}).get("grade_id") == name)


def insert_after(notebook, name, new):
    new = copy.deepcopy(new)
    new.id = f"added-{len(notebook.cells)}"
    notebook.cells.insert(notebook.cells.index(cell(notebook, name)) + 1, new)
    return new


def save(notebook, path, time=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.v4.writes(notebook), "utf-8")
    if time is not None:
        os.utime(path, (time, time))
    return path


def zipped(files):
    """Every member has the same time, as in a platform's download."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            text = nbformat.writes(content) if isinstance(content, dict) else content
            archive.writestr(zipfile.ZipInfo(name, (2026, 11, 4, 9, 0, 0)), text)
    return stream.getvalue()


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Classroom:
    """Drives the command as an instructor does. `printed` is all that the last one printed."""

    def __init__(self, folder, number=NUMBER):
        self.folder, self.number = folder, number
        self.course, self.inbox = folder / "course", folder / "inbox"
        self.source = self.course / f"source/lab{number}/lab{number}.ipynb"
        self.marks = self.course / f"grades/lab{number}-marks.csv"
        self.table = self.course / f"grades/lab{number}.csv"
        if number == NUMBER:
            save(small_lab(), self.source)

    def command(self, action, *arguments):
        return ["labs", action, *map(str, (self.number, *arguments, "--course", self.course))]

    def run(self, action, *arguments):
        stream = io.StringIO()
        with contextlib.redirect_stdout(stream), contextlib.redirect_stderr(stream):
            code = main(self.command(action, *arguments))
        self.printed = stream.getvalue()
        return code

    def release(self, *students, code=0):
        roster = self.folder / "roster.csv"
        roster.write_text("\n".join(["id,name", *students]), "utf-8")
        assert self.run("release", "--roster", roster) == code, self.printed
        return self

    def release_file(self, content, *options):
        roster = self.folder / "roster.csv"
        roster.write_bytes(content.encode() if isinstance(content, str) else content)
        assert self.run("release", "--roster", roster, *options) == 0, self.printed
        return self

    def download(self, files):
        path = self.folder / f"download-{len(list(self.folder.glob('*.zip')))}.zip"
        path.write_bytes(zipped(files))
        return path

    def enter(self, old, new):
        text = self.marks.read_text("utf-8-sig")
        assert old in text
        self.marks.write_text(text.replace(old, new), "utf-8-sig")

    def answers(self):
        return {
            row["id"]: row["answer"] for row in read_csv(self.marks) if row["question"] == "why"
        }

    def handout_path(self, student):
        return self.course / "handout" / student / f"lab{self.number}.ipynb"

    def handout(self, student):
        return nbformat.read(self.handout_path(student), 4)

    def solved(self, student, **answers):
        """The handout with the reference answers in it, but for those given."""
        notebook = self.handout(student)
        for original in nbformat.read(self.source, 4).cells:
            if original.metadata.nbgrader.solution:
                name = original.metadata.nbgrader.grade_id
                reference = re.sub(r" *### (BEGIN|END) SOLUTION\n?", "", original.source)
                cell(notebook, name).source = answers.get(name, reference)
        return notebook

    def hand_in(self, student, notebook=None):
        return save(notebook or self.solved(student), self.inbox / student / "work.ipynb")

    def grade(self, *arguments):
        assert self.run("grade", *arguments) == 0, self.printed
        return {row["id"]: row for row in read_csv(self.table)}

    def feedback(self, student):
        return self.course / "feedback" / student / f"lab{self.number}.html"
