"""The record of what each student has handed in for a lab."""

from dataclasses import asdict, dataclass, field
from typing import Any

from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.status import Problem, Status
from hmimo_lab.grading.storage import read_record, write_record
from hmimo_lab.grading.uploads import read_upload


@dataclass(frozen=True)
class Receipt:
    """For one file, of which there is a copy under `collected/`."""

    origin: str
    version: str
    modified: float
    doubt: str = ""
    """What speaks against its being this student's."""
    is_weak: bool = False


@dataclass
class Dossier:
    taken: Receipt | None = None
    passed_over: list[Receipt] = field(default_factory=list)
    withdrawn: list[Receipt] = field(default_factory=list)
    rivals: list[str] = field(default_factory=list)
    """The files that the instructor may want graded instead."""
    enclosures: dict[str, str] = field(default_factory=dict)
    """By version, the name of each file that is not this lab's notebook."""

    @property
    def problems(self) -> list[Problem]:
        if self.taken is None:
            if self.withdrawn:
                note = "the submission was withdrawn"
                return [Problem(Status.WITHDRAWN, note, self.withdrawn[-1].origin)]
            return [Problem(Status.MISSING, "no submission was found")]
        problems = []
        if doubt := self.taken.doubt or _two_uploaders([self.taken, *self.passed_over]):
            note = "the file may be another student's"
            problems.append(Problem(Status.OWNER_IN_DOUBT, note, doubt))
        if read_upload(self.taken.origin).is_late:
            problems.append(Problem(Status.LATE, "Canvas marked the submission as late"))
        if self.rivals:
            note = "there were several files, and one was graded"
            problems.append(Problem(Status.DOUBLE, note, f"not {', '.join(self.rivals)}"))
        return problems


def _two_uploaders(receipts: list[Receipt]) -> str:
    """This shows a shared notebook even where the roster does not know the platform's names."""
    graded, *others = (read_upload(receipt.origin) for receipt in receipts)
    names = {each.uploader for each in others if each.platform == graded.platform} - {
        graded.uploader
    }
    return f"files came from {graded.uploader} and from {', '.join(sorted(names))}" if names else ""


def load_dossiers(course: Course, lab: Lab) -> dict[str, Dossier]:
    """One for each student who was given the lab."""
    dossiers = {student: Dossier() for student in course.issues(lab)}
    record = read_record(course.record(lab, "collected"), "format", "students")
    for student, stored in record["students"].items() if record else ():
        if record and record["format"] == 1:
            dossiers[student] = _from_format_1(course, lab, student, stored)
        else:
            dossiers[student] = Dossier(
                stored["taken"] and Receipt(**stored["taken"]),
                [Receipt(**receipt) for receipt in stored["passed_over"]],
                [Receipt(**receipt) for receipt in stored["withdrawn"]],
                stored["rivals"],
                stored["enclosures"],
            )
    return dossiers


def save_dossiers(course: Course, lab: Lab, dossiers: dict[str, Dossier]) -> None:
    students = {student: asdict(dossier) for student, dossier in dossiers.items()}
    write_record(course.record(lab, "collected"), {"students": students})


def _from_format_1(course: Course, lab: Lab, student: str, stored: dict[str, Any]) -> Dossier:
    """It named only the file that was taken, and kept no time but that of each copy."""
    taken = course.collected(lab, student, stored["version"])
    copies = {copy: copy.stat().st_mtime for copy in sorted(taken.parent.glob("*.ipynb"))}
    modified = copies.pop(taken, 0.0)
    earlier = [
        Receipt(copy.relative_to(course.folder).as_posix(), copy.stem, time)
        for copy, time in copies.items()
    ]
    return Dossier(Receipt(stored["origin"], taken.stem, modified), earlier, [], stored["rivals"])
