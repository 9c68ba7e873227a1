"""The sheet in which the instructor marks written answers. It is the only record of those marks."""

import contextlib
import itertools
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hmimo_lab._errors import InputError, warn
from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.storage import digest, read_record, write_record
from hmimo_lab.grading.tables import Table, as_csv, read_table
from hmimo_lab.grading.text import one_line, plain
from hmimo_lab.grading.workbook import Value, open_workbook, put, saved
from hmimo_lab.teaching.files import write_file

_COLUMNS = ["id", "name", "question", "out of", "mark", "comment", "answer", "answer version"]
_NEEDED = {"id", "question", "mark"}
_MAY_BE_FORMULAS = ("mark", "comment")
_LONGEST_ANSWER = 3000


class Work(NamedTuple):
    """What one student's marks are for."""

    answers: dict[str, str]
    file: str
    """The version of the submission, if there is one."""

    def version(self, question: str) -> str:
        """Of a written answer, or else of the whole file: a test may depend on any of it."""
        # The letter keeps a spreadsheet from reading it as a number.
        return "v" + digest(" ".join(self.answers.get(question, self.file).split()))[:6]


@dataclass
class Mark:
    points: float | None = None
    comment: str = ""
    version: str = ""
    """Of the work that was marked."""
    others: list[str] = field(default_factory=list)
    """In columns that the instructor added."""
    line: int | None = None

    def is_stale(self, version: str) -> bool:
        return self.points is not None and self.version not in ("", version)


class MarkSheet:
    def __init__(self, course: Course, lab: Lab, students: list[str], encoding: str | None) -> None:
        self._course, self._lab = course, lab
        self._students = course.class_list(students)
        self._questions = {question.name.casefold(): question for question in lab.questions}
        self._other_columns: list[str] = []
        self._table = Table([], 0, [])
        self._formulas: dict[str, str] = {}
        self.marks: dict[tuple[str, str], Mark] = {}
        """By student and question."""
        self.path = _choose_file(course.grades(lab, "-marks.csv"))
        self._record = course.record(lab, "marks")
        self._last = read_record(self._record, "entered", "answers", "file", "formulas") or {}
        if self.path.exists():
            self._read(encoding)
        elif entered := self._last.get("entered"):
            raise InputError(
                f"{self.path} is gone, and it held {entered} of your marks. Restore it or, to "
                f"start again, make a file of that name with the one line: id,question,mark"
            )

    def _read(self, encoding: str | None) -> None:
        wanted = "the columns id, question and mark"
        table = self._table = read_table(
            self.path, lambda row: set(map(plain, row)) >= _NEEDED, wanted, encoding, "answer"
        )
        keys = [plain(heading) for heading in table.header]
        if twice := [key for key in map(plain, _COLUMNS) if keys.count(key) > 1]:
            raise InputError(f"{self.path} has two columns called {twice[0]!r}; rename one")
        added = [index for index, key in enumerate(keys) if key not in map(plain, _COLUMNS)]
        self._other_columns = [table.header[index] for index in added]
        if table.sheet is not None:
            self._recall_formulas(keys)
        for line, cells in table.rows:
            row = dict(zip(keys, cells, strict=True))
            try:
                key, mark = self._read_row(row)
            except InputError as error:
                raise InputError(f"{self.path}, line {line}: {error}") from None
            mark.others, mark.line = [cells[index] for index in added], line
            self.marks[key] = mark

    def _recall_formulas(self, keys: list[str]) -> None:
        """Only a spreadsheet can work out a formula, and our own saving drops its last value."""
        content = self.path.read_bytes()
        sheet = open_workbook(self.path, content, formulas=True)[self._table.sheet]
        recalled = self._last["formulas"] if self._last.get("file") == digest(content) else {}
        columns = [index for index, key in enumerate(keys) if key in _MAY_BE_FORMULAS]
        unknown = []
        for (line, cells), index in itertools.product(self._table.rows, columns):
            if (cell := sheet.cell(line, index + 1)).data_type == "f":
                cells[index] = cells[index] or recalled.get(cell.coordinate, "")
                self._formulas[cell.coordinate] = cells[index]
                if not cells[index] and cell.coordinate not in recalled:
                    unknown.append(cell.coordinate)
        if unknown:
            warn(
                f"{self.path}: the formulas in {', '.join(unknown[:5])} show no value, and count "
                f"as empty. If that is wrong, open the file in a spreadsheet and save it",
                UserWarning,
            )

    def _read_row(self, row: dict[str, str]) -> tuple[tuple[str, str], Mark]:
        if not row["id"]:
            raise InputError("this row has no id; keep sums and notes on another sheet")
        student = self._students.named(row["id"])
        question = self._questions.get(row["question"].casefold())
        if question is None:
            names = ", ".join(self._questions)
            raise InputError(f"there is no question {row['question']!r}; there are {names}")
        if (student, question.name) in self.marks:
            raise InputError(f"this is a second row for {student} and {question.name}")
        points = _read_points(row["mark"], question.points) if row["mark"] else None
        version = row.get("answerversion", "").lower()
        return (student, question.name), Mark(points, row.get("comment", ""), version)

    def update(self, works: dict[str, Work]) -> None:
        """Give every answer a row, and every row a version. The file changes only if it must."""
        for student, work in works.items():
            for question in work.answers:
                self.marks.setdefault((student, question), Mark())
        answers = digest(repr([work.answers for work in works.values()]))
        changed = bool(self.marks) and answers != self._last.get("answers")
        for (student, question), mark in self.marks.items():
            version = works[student].version(question)
            if mark.version != version and not mark.is_stale(version):
                mark.version, changed = version, True
        if changed:
            self._write(self._rows(works))
        record = {
            "entered": sum(mark.points is not None for mark in self.marks.values()),
            "answers": answers,
            "file": digest(self.path.read_bytes()) if self._formulas else "",
            "formulas": self._formulas,
        }
        write_record(self._record, record)

    def _write(self, rows: list[tuple[Mark, list[Value]]]) -> None:
        if self._table.sheet is None:
            listed = [[*row, *mark.others] for mark, row in rows]
            content = as_csv([[*_COLUMNS, *self._other_columns], *listed], self._table.delimiter)
        else:
            content = self._edited_workbook(rows)
        if self.path.exists():
            self._course.set_aside(self.path)
        write_file(self.path, content)

    def _rows(self, works: dict[str, Work]) -> list[tuple[Mark, list[Value]]]:
        """Question by question, because that is the fair way to mark."""
        rows: list[tuple[Mark, list[Value]]] = []
        for question in self._lab.questions:
            for student, work in works.items():
                if mark := self.marks.get((student, question.name)):
                    answer = _shortened(work.answers.get(question.name, ""))
                    who = [_kept_whole(student), self._course.names[student]]
                    entry = [mark.points, mark.comment, answer, mark.version]
                    rows.append((mark, [*who, question.name, question.points, *entry]))
        return rows

    def _edited_workbook(self, rows: list[tuple[Mark, list[Value]]]) -> bytes:
        """New rows go at the end and nothing moves, so formulas and other sheets stay right."""
        table = self._table
        book = open_workbook(self.path, self.path.read_bytes(), formulas=True)
        sheet, keys = book[table.sheet], [plain(heading) for heading in table.header]
        for heading in _COLUMNS:
            if plain(heading) not in keys:
                keys.append(plain(heading))
                put(sheet.cell(table.header_line, len(keys)), heading)
        last = max((line for line, _ in table.rows), default=table.header_line)
        for mark, row in rows:
            line = mark.line or (last := last + 1)
            for key, value in zip(map(plain, _COLUMNS), row, strict=True):
                cell = sheet.cell(line, keys.index(key) + 1)
                is_ours = key in ("answer", "answerversion") or cell.value is None
                # A row must still say whose it is once its formulas have lost their values.
                if is_ours or (key in ("id", "question") and cell.data_type == "f"):
                    put(cell, value)
        return saved(book)


def _shortened(answer: str) -> str:
    answer = one_line(re.sub(r"data:image/[\w+]+;base64,[\w+/=]+", "image", answer))
    if len(answer) > _LONGEST_ANSWER:
        return answer[:_LONGEST_ANSWER] + " [the feedback page has the rest]"
    return answer


def _read_points(text: str, most: float) -> float:
    with contextlib.suppress(ValueError):
        points = float(unicodedata.normalize("NFKC", text).replace(",", "."))
        if 0 <= points <= most:
            return points
    raise InputError(f"the mark must be a number from 0 to {most:g}, got {text!r}")


def _kept_whole(student: str) -> str:
    """Excel would save a number of twelve digits as 5.2E+11."""
    return "'" + student if student.isdigit() and len(student) >= 12 else student


def _choose_file(csv: Path) -> Path:
    """The workbook, once the instructor has saved the sheet as one."""
    workbook = csv.with_suffix(".xlsx")
    if not workbook.exists():
        return csv
    if csv.exists():
        warn(f"marks are read from {workbook}, not {csv.name}; delete one", UserWarning)
    return workbook
