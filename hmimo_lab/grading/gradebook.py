"""Automatic points and entered marks together, as a table for a spreadsheet."""

from dataclasses import dataclass

from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.marks import Mark, Work
from hmimo_lab.grading.scoring import Result
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.status import Problem, Status
from hmimo_lab.grading.tables import as_csv
from hmimo_lab.grading.text import one_line
from hmimo_lab.grading.workbook import Value, as_xlsx


@dataclass
class Grade:
    student: str
    name: str
    origin: str
    lab: Lab
    result: Result
    work: Work
    marks: dict[str, Mark]

    def points(self, question: str) -> float | None:
        entered = self.marks.get(question, Mark()).points
        return self.result.points.get(question) if entered is None else entered

    def total(self, *, by_hand: bool | None = None) -> float | None:
        """Of one kind of question, or of all; None as long as any of them is open."""
        parts = [self.points(q.name) for q in self.lab.questions if by_hand in (None, q.by_hand)]
        return None if None in parts else sum(part or 0 for part in parts)

    @property
    def awaiting(self) -> list[str]:
        return [question for question in self.result.answers if self.points(question) is None]

    @property
    def stale(self) -> list[str]:
        """The questions whose mark was given to work that has since been replaced."""
        return [name for name, mark in self.marks.items() if mark.is_stale(self.work.version(name))]

    @property
    def final_total(self) -> float | None:
        return None if self.stale else self.total()

    @property
    def problems(self) -> list[Problem]:
        remedy = "check it, and empty its answer version"
        notes = (f"the mark for {question} is for an earlier answer" for question in self.stale)
        return [*self.result.problems, *(Problem(Status.CHANGED_ANSWER, n, remedy) for n in notes)]

    def has(self, status: Status) -> bool:
        return any(problem.status is status for problem in self.problems)

    @property
    def status(self) -> str:
        statuses = dict.fromkeys(problem.status for problem in self.problems)
        return "; ".join(statuses) or (Status.AWAITING_MARKS if self.awaiting else Status.GRADED)

    @property
    def notes(self) -> str:
        notes = (f"{p.note} ({p.private})" if p.private else p.note for p in self.problems)
        return one_line("; ".join(notes))


def write_gradebook(course: Course, lab: Lab, grades: list[Grade]) -> None:
    """As CSV, and as a workbook, in which an id keeps its leading zeros."""
    names = [question.name for question in lab.questions]
    summary = ["id", "name", "status", "automatic", "written", "total", "out of", "awaiting marks"]
    rows: list[list[Value]] = [[*summary, *names, "file", "notes"]]
    out_of = lab.points()
    for grade in grades:
        totals = [grade.total(by_hand=False), grade.total(by_hand=True), grade.total(), out_of]
        details = [len(grade.awaiting), *map(grade.points, names), grade.origin, grade.notes]
        rows.append([grade.student, grade.name, grade.status, *totals, *details])

    contents = {
        course.grades(lab, ".csv"): as_csv(rows),
        course.grades(lab, ".xlsx"): as_xlsx(rows),
    }
    course.write_outputs(lab, contents, f"Only marks in {lab.name}-marks.csv count")
