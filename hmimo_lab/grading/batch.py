"""Grade a whole class. Each result is saved as it comes, so a second run does only what is left."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NamedTuple

from hmimo_lab._errors import InputError
from hmimo_lab.grading.course_folder import Course, Issue
from hmimo_lab.grading.feedback import feedback_page
from hmimo_lab.grading.gradebook import Grade, write_gradebook
from hmimo_lab.grading.kernel import Limits
from hmimo_lab.grading.marks import MarkSheet, Work
from hmimo_lab.grading.receipts import Dossier, Receipt, load_dossiers, save_dossiers
from hmimo_lab.grading.returned import read_returned
from hmimo_lab.grading.scoring import Result, score
from hmimo_lab.grading.source import PARAMETERS, Lab
from hmimo_lab.grading.status import Problem, Status
from hmimo_lab.grading.storage import digest, read_record, write_record
from hmimo_lab.teaching.files import write_file

_STOPPED = (Status.TIMEOUT, Status.OUT_OF_MEMORY, Status.CRASHED)


@dataclass(frozen=True)
class Settings:
    limits: Limits
    jobs: int
    again: bool = False
    encoding: str | None = None


class Outcome(NamedTuple):
    grades: list[Grade]
    marks: Path
    from_format_1: int
    """How many results were saved by rules that had no status for some mishaps."""


def choose_limits(
    course: Course, lab: Lab, seconds: float | None, gibibytes: float | None
) -> Limits:
    """A limit stays in force for the lab, so that taking in marks cannot change a result."""
    last = read_record(course.record(lab, "limits"), "seconds", "gibibytes")
    limits = Limits(**last) if last else Limits()
    return Limits(seconds or limits.seconds, gibibytes or limits.gibibytes)


@contextlib.contextmanager
def changing_submissions(
    course: Course, lab: Lab, encoding: str | None
) -> Iterator[dict[str, Dossier]]:
    """The dossiers, to be changed. Marks entered so far are first tied to the work as it stands."""
    dossiers = _released(course, lab)
    sheet = MarkSheet(course, lab, list(dossiers), encoding)
    if any(not mark.version for mark in sheet.marks.values()):
        results = {s: _last_result(course, lab, s) for s, each in dossiers.items() if each.taken}
        sheet.update(_works(_with_mishaps(lab, dossiers, results), dossiers))
    yield dossiers
    save_dossiers(course, lab, dossiers)


def grade_class(
    course: Course, lab: Lab, settings: Settings, report: Callable[[int, int, str], None]
) -> Outcome:
    """`report(done, to do, student)` is called after each notebook that had to be looked at."""
    dossiers = _released(course, lab)
    write_record(course.record(lab, "limits"), asdict(settings.limits))
    receipts = {student: each.taken for student, each in dossiers.items() if each.taken}
    batch = _Batch(course, lab, course.issues(lab), receipts, settings)
    results = _with_mishaps(lab, dossiers, batch.results(report))

    # Read only now: the instructor may have been marking while the notebooks ran.
    sheet = MarkSheet(course, lab, list(dossiers), settings.encoding)
    works = _works(results, dossiers)
    sheet.update(works)
    grades = []
    for student, result in results.items():
        origin = receipts[student].origin if student in receipts else ""
        marks = {question: mark for (who, question), mark in sheet.marks.items() if who == student}
        grades.append(
            Grade(student, course.names[student], origin, lab, result, works[student], marks)
        )
        write_file(course.feedback(lab, student), feedback_page(grades[-1]))
    write_gradebook(course, lab, grades)
    return Outcome(grades, sheet.path, batch.from_format_1)


def _released(course: Course, lab: Lab) -> dict[str, Dossier]:
    if dossiers := load_dossiers(course, lab):
        return dossiers
    raise InputError(f"lab {lab.number} has not been released in {course.folder}")


def _last_result(course: Course, lab: Lab, student: str) -> Result:
    with contextlib.suppress(KeyError, TypeError, ValueError):
        if record := read_record(course.result(lab, student), "result"):
            return Result.from_record(record["result"])
    return Result()


def _with_mishaps(
    lab: Lab, dossiers: dict[str, Dossier], scored: dict[str, Result]
) -> dict[str, Result]:
    """A result for every student, with what is known of their files added to it."""
    results = {student: scored.get(student) or Result() for student in dossiers}
    for student, dossier in dossiers.items():
        result = results[student]
        result.problems += dossier.problems
        unanswered = [q.name for q in lab.questions if q.by_hand and q.name in result.points]
        if unanswered and (files := ", ".join(dict.fromkeys(dossier.enclosures.values()))):
            note = f"{' and '.join(unanswered)} may be answered in another file"
            result.problems.append(Problem(Status.MISPLACED, note, files))
            for question in unanswered:
                del result.points[question], result.remarks[question]
                result.answers[question] = "[nothing in the notebook; see the files under notes]"
    return results


def _works(results: dict[str, Result], dossiers: dict[str, Dossier]) -> dict[str, Work]:
    return {
        student: Work(results[student].answers, each.taken.version if each.taken else "")
        for student, each in dossiers.items()
    }


@dataclass
class _Batch:
    course: Course
    lab: Lab
    issues: dict[str, Issue]
    receipts: dict[str, Receipt]
    settings: Settings
    from_format_1: int = 0

    def results(self, report: Callable[[int, int, str], None]) -> dict[str, Result]:
        results = {s: saved for s in self.receipts if (saved := self._saved(s))}
        cancel = threading.Event()
        # Threads are enough: each only waits for a kernel, which is a process of its own.
        pool = ThreadPoolExecutor(self.settings.jobs)
        try:
            jobs = {pool.submit(self._run, s, cancel): s for s in self.receipts if s not in results}
            for done, job in enumerate(as_completed(jobs), 1):
                results[jobs[job]] = job.result()
                report(done, len(jobs), jobs[job])
        finally:
            cancel.set()
            pool.shutdown(cancel_futures=True)
        return results

    def _inputs(self, student: str, result: Result) -> str:
        """A digest of all that the result depends on. The limits matter only if one was hit."""
        was_stopped = any(problem.status in _STOPPED for problem in result.problems)
        limits = self.settings.limits if was_stopped else None
        own = self.receipts[student].version, self.issues[student].parameters
        return digest(repr((digest(self.lab.content), own, limits)))

    def _saved(self, student: str) -> Result | None:
        with contextlib.suppress(KeyError, TypeError, ValueError):
            record = read_record(
                self.course.result(self.lab, student), "format", "inputs", "result"
            )
            if record and not self.settings.again:
                result = Result.from_record(record["result"])
                if record["inputs"] == self._inputs(student, result):
                    self.from_format_1 += record["format"] == 1
                    return result
        return None

    def _run(self, student: str, cancel: threading.Event) -> Result:
        try:
            path = self.course.collected(self.lab, student, self.receipts[student].version)
            content = path.read_bytes()
            result = score(content, self.lab, self.issues[student], self.settings.limits, cancel)
        except CancelledError:
            raise
        except Exception as error:  # not saved, so the next run tries again
            cause = f"{type(error).__name__}: {error}"
            return Result([Problem(Status.GRADER_ERROR, "the notebook could not be run", cause)])
        result.problems = [self._traced(problem, content) for problem in result.problems]
        record = {"inputs": self._inputs(student, result), "result": asdict(result)}
        write_record(self.course.result(self.lab, student), record)
        return result

    def _traced(self, problem: Problem, content: bytes) -> Problem:
        """Say whose parameters they are, if they were changed to someone else's."""
        if problem.status is Status.CHANGED_PARAMETERS and (
            found := read_returned(content, self.lab)
        ):
            for student, issue in self.issues.items():
                if any(issue.holds(PARAMETERS, cell.source) for cell in found.cells):
                    return problem._replace(private=f"they are those of {student}")
        return problem
