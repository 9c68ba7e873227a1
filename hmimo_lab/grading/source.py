"""A lab as its author wrote it: a notebook in nbgrader's format, with solutions and all tests."""

import re
import warnings
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

import nbformat

from hmimo_lab._errors import InputError
from hmimo_lab.teaching.course import course_source

PARAMETERS = "parameters"
STAMP = "hmimo_lab"
"""Our key in a notebook's metadata."""


class Role(Enum):
    FREE = auto()
    """Unknown to nbgrader, so the student may change it."""
    GIVEN = auto()
    PARAMETERS = auto()
    TEST = auto()
    TASK = auto()
    """Marked by hand, with no cell of its own for the answer."""
    CODE_ANSWER = auto()
    WRITTEN_ANSWER = auto()

    @property
    def is_answer(self) -> bool:
        return self in (Role.CODE_ANSWER, Role.WRITTEN_ANSWER)

    @property
    def is_locked(self) -> bool:
        return not self.is_answer and self is not Role.FREE


@dataclass(frozen=True)
class Question:
    name: str
    title: str
    points: float
    by_hand: bool


@dataclass(frozen=True)
class Lab:
    number: int
    path: Path
    content: bytes
    notebook: Any
    """The id of each cell is its name: its nbgrader id, if it has one."""
    title: str
    questions: list[Question]

    @property
    def name(self) -> str:
        return f"lab{self.number}"

    @property
    def roles(self) -> dict[str, Role]:
        """By name, in the order of the cells."""
        return {cell.id: role(cell) for cell in self.notebook.cells}

    @property
    def follows_through(self) -> bool:
        """Whether a test may be tried again with the reference in place of earlier answers."""
        return bool(self.notebook.metadata.get(STAMP, {}).get("follow_through"))

    def points(self, *, by_hand: bool | None = None) -> float:
        return sum(each.points for each in self.questions if by_hand in (None, each.by_hand))


def role(cell: Any) -> Role:
    flags = cell.metadata.get("nbgrader", {})
    if flags.get("task"):
        return Role.TASK
    if flags.get("solution"):
        return Role.WRITTEN_ANSWER if flags.get("grade") else Role.CODE_ANSWER
    if flags.get("grade"):
        return Role.PARAMETERS if flags.get("grade_id") == PARAMETERS else Role.TEST
    return Role.GIVEN if flags.get("locked") else Role.FREE


def find_labs(own_folder: Path | None = None) -> dict[int, Path]:
    """Every labN/labN.ipynb; one in `own_folder` takes the place of the course's."""
    folders = filter(None, [course_source() / "notebooks" / "labs", own_folder])
    found = {
        int(path.stem[3:]): path
        for folder in folders
        for path in folder.glob("lab*/lab*.ipynb")
        if re.fullmatch(r"lab[1-9]\d*", path.stem) and path.stem == path.parent.name
    }
    return dict(sorted(found.items()))


def load_lab(number: int, own_folder: Path | None = None) -> Lab:
    labs = find_labs(own_folder)
    if number not in labs:
        raise InputError(f"there is no lab {number}; the labs are {', '.join(map(str, labs))}")
    path = labs[number]
    content = path.read_bytes()
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = nbformat.reads(content.decode("utf-8-sig"), as_version=4)
        notebook.nbformat_minor = 5
        for index, cell in enumerate(notebook.cells):
            cell.id = (
                f"cell-{index}" if role(cell) is Role.FREE else cell.metadata.nbgrader.grade_id
            )
        title, questions = _outline(notebook)
    except (AttributeError, TypeError, ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a notebook in nbgrader's format: {error}") from None
    if not questions:
        raise InputError(f"{path} has no graded cell")
    return Lab(number, path, content, notebook, title or f"Lab {number}", questions)


def _outline(notebook: Any) -> tuple[str, list[Question]]:
    """The first heading, and the graded cells, each under the heading nearest above it."""
    headings, questions = [], []
    for cell in notebook.cells:
        kind = role(cell)
        if cell.cell_type == "markdown" and not kind.is_answer:
            visible = cell.source.partition("BEGIN MARK SCHEME")[0]
            headings += re.findall(r"^#+ +(.+)", visible, re.MULTILINE)
        if kind in (Role.TEST, Role.TASK, Role.WRITTEN_ANSWER):
            title = re.sub(r" \([\d.]+ points?\)$", "", headings[-1]) if headings else cell.id
            points = float(cell.metadata.nbgrader.points)
            questions.append(Question(cell.id, title, points, kind is not Role.TEST))
    return headings[0] if headings else "", questions
