"""The automatic part of one student's grade."""

import math
import re
import threading
from dataclasses import dataclass, field
from typing import Any, Self

from hmimo_lab.grading.assembly import assemble
from hmimo_lab.grading.course_folder import Issue
from hmimo_lab.grading.kernel import Limits, Output, run_cells
from hmimo_lab.grading.returned import Cell
from hmimo_lab.grading.source import Lab, Role, role
from hmimo_lab.grading.status import Problem, Status

_OTHER_BACKEND = re.compile(r"^([ \t]*)%matplotlib\b(?![ \t]+inline)[^\r\n]*", re.MULTILINE)
# Errors that may come of the grader's machine, and not of the student's reasoning.
_CAUSES = {
    "ModuleNotFoundError": Status.ABSENT_PACKAGE,
    "ImportError": Status.ABSENT_PACKAGE,
    "StdinNotImplementedError": Status.INTERACTIVE,
    "EOFError": Status.INTERACTIVE,
    "UsageError": Status.FAILED_HERE,
    "FileNotFoundError": Status.FAILED_HERE,
    "PermissionError": Status.FAILED_HERE,
    "URLError": Status.FAILED_HERE,
}
_FOLLOWED_THROUGH = "Right, given right answers to the earlier tasks. A mistake is charged once."


@dataclass
class Result:
    problems: list[Problem] = field(default_factory=list)
    points: dict[str, float] = field(default_factory=dict)
    """A question that could not be scored, or that someone has to read, is absent and not 0."""
    remarks: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    work: list[dict[str, Any]] = field(default_factory=list)
    """For the feedback page: the student's cells, and what they and the given cells put out."""

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Self:
        result = cls(**record)
        result.problems = [Problem(Status(status), *notes) for status, *notes in result.problems]
        return result


def score(
    content: bytes, lab: Lab, issue: Issue, limits: Limits, cancel: threading.Event
) -> Result:
    assembly = assemble(content, lab, issue)
    result = Result(assembly.problems, answers=assembly.answers)
    if not assembly.is_this_lab:
        return result
    for question in lab.questions:
        if not assembly.has_work or (question.by_hand and question.name not in assembly.answers):
            result.points[question.name], result.remarks[question.name] = 0, "No answer."
    if assembly.has_work:
        _Scorer(lab, issue, limits, cancel, result).run(assembly.cells)
    for test in lab.questions:
        if test.name in assembly.bypassed and result.points[test.name] < test.points:
            note = f"{test.name} failed, but its answer may be in a cell that was added"
            result.problems.append(Problem(Status.MISPLACED, note))
    return result


class _Scorer:
    def __init__(
        self, lab: Lab, issue: Issue, limits: Limits, cancel: threading.Event, result: Result
    ) -> None:
        self._lab, self._issue, self._limits, self._cancel = lab, issue, limits, cancel
        self._result = result
        self._roles = lab.roles
        self._tests = {each.name: each.points for each in lab.questions if not each.by_hand}

    def run(self, cells: list[Cell]) -> None:
        result, outputs = self._result, self._outputs(cells)
        place = "an added cell at the top"
        for cell, output in zip(cells, outputs, strict=True):
            self._note_trouble(cell, output, f"cell {cell.name}" if cell.name else place)
            if cell.name:
                place = f"an added cell after {cell.name}"
            if cell.name in self._tests:
                result.points[cell.name] = self._points(cell.name, output)
                result.remarks[cell.name] = _remark(output.error)
            else:
                kind = self._roles.get(cell.name, Role.FREE)
                result.work += _shown(cell, kind, output, self._issue)
        if self._lab.follows_through:
            self._follow_through(cells, outputs)

    def _outputs(self, cells: list[Cell]) -> list[Output]:
        sources = [self._source(cell) for cell in cells if cell.is_code]
        outputs = iter(run_cells(sources, self._limits, self._cancel))
        return [next(outputs) if cell.is_code else Output() for cell in cells]

    def _source(self, cell: Cell) -> str:
        # Each test starts from the student's true parameters, whatever their code did to them.
        if cell.name in self._tests and not cell.source.startswith("%%"):
            return f"{self._issue.parameters}\n{cell.source}".lstrip()
        return _OTHER_BACKEND.sub(r"\1%matplotlib inline", cell.source)

    def _note_trouble(self, cell: Cell, output: Output, where: str) -> None:
        def note(status: Status, text: str) -> None:
            self._result.problems.append(Problem(status, f"{where} {text}"))

        if cell.is_code and (magic := _OTHER_BACKEND.search(cell.source)):
            note(Status.INTERACTIVE, f"has {magic[0].strip()}; figures were drawn inline instead")
        error = output.error.partition(":")[0]
        if output.stopped:
            output.error = f"Stopped: it {_what_happened(output.stopped, self._limits)}."
            note(output.stopped, _what_happened(output.stopped, self._limits))
        elif _CAUSES.get(error) is Status.INTERACTIVE:
            output.error = "Stopped: it asked for input(), and nobody is there to type."
            note(Status.INTERACTIVE, "asked for input(), and nobody is there to type")
        elif error in _CAUSES:
            note(_CAUSES[error], f"failed with {output.error[:200]}")
        # The student ran only the visible part of a test, so most of its errors are no surprise.
        elif error and cell.ran_cleanly and (cell.name not in self._tests or error == "NameError"):
            note(Status.FAILED_HERE, f"ran when it was saved, but failed with {output.error[:200]}")
        elif cell.name in self._tests and not _is_clear(output.number, self._tests[cell.name]):
            value = "False, or no number" if math.isnan(output.number or 0) else output.number
            note(Status.UNCLEAR_SCORE, f"ends in {value}, of {self._tests[cell.name]:g} points")

    def _points(self, test: str, output: Output) -> float:
        """All or nothing, unless the cell ends in a number."""
        if output.error or math.isnan(output.number or 0):
            return 0.0
        most = self._tests[test]
        return most if output.number is None else min(max(output.number, 0.0), most)

    def _follow_through(self, cells: list[Cell], outputs: list[Output]) -> None:
        """Run again, with the reference answer after each failed test. The better score counts.

        The first run stands for a student whose later code makes up for their earlier mistake.
        """
        result = self._result
        failed = [test for test, most in self._tests.items() if result.points[test] < most]
        if len(failed) < 2:
            return
        references, mended = self._references(), list[Cell]()
        is_past_first_failure = False
        for cell, output in zip(cells, outputs, strict=True):
            if is_past_first_failure or not output.stopped:  # it would only be stopped again
                mended.append(cell)
            if cell.name == failed[-1]:
                break
            if cell.name in failed:
                mended += references[cell.name]
                is_past_first_failure = True
        for cell, output in zip(mended, self._outputs(mended), strict=True):
            if cell.name in failed[1:] and not output.stopped:
                points = self._points(cell.name, output)
                if points >= result.points[cell.name]:
                    is_right = points == self._tests[cell.name]
                    result.points[cell.name] = points
                    result.remarks[cell.name] = (
                        _FOLLOWED_THROUGH if is_right else _remark(output.error)
                    )

    def _references(self) -> dict[str, list[Cell]]:
        """For each test, the lab's own answers between it and the test before."""
        references, answers = {}, []
        for cell in self._lab.notebook.cells:
            if role(cell) is Role.CODE_ANSWER:
                answers.append(Cell("", True, f"{self._issue.parameters}\n{cell.source}"))
            elif cell.id in self._tests:
                references[cell.id], answers = answers, []
        return references


def _is_clear(number: float | None, most: float) -> bool:
    return number is None or 0 <= number <= most


def _what_happened(status: Status, limits: Limits) -> str:
    return {
        Status.TIMEOUT: f"ran for more than {limits.seconds:g} s",
        Status.OUT_OF_MEMORY: f"wanted more than {limits.gibibytes:g} GiB of memory",
        Status.CRASHED: "crashed the kernel",
    }[status]


def _remark(error: str) -> str:
    """The message alone: a traceback would show the hidden test."""
    if error.startswith("NotImplementedError"):
        return "Not attempted, or it needs a part that was not."
    return "A test failed." if error == "AssertionError" else error.removeprefix("AssertionError: ")


def _shown(cell: Cell, kind: Role, output: Output, issue: Issue) -> list[dict[str, Any]]:
    is_own = not kind.is_locked and not issue.holds(cell.name, cell.source)
    shows_source = is_own or kind is Role.PARAMETERS
    if not (shows_source or output.images or output.text or output.formulas):
        return []
    return [
        {
            "name": cell.name,
            "is_code": cell.is_code,
            "source": cell.source if shows_source else "",
            "pasted": dict(cell.pasted),
            "text": output.text,
            "formulas": output.formulas,
            "images": output.images,
            "error": output.error,
        }
    ]
