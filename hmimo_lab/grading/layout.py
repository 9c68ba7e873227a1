"""The roster that a lab was released with, kept so that the totals can go back in its form."""

from dataclasses import asdict, dataclass, field
from typing import Self

from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.platforms import Platform, recognise
from hmimo_lab.grading.roster import Roster
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.storage import read_record, write_record
from hmimo_lab.grading.text import plain


@dataclass
class Layout:
    """A roster as it came."""

    header: list[str]
    id_column: str
    rows: dict[str, list[str]]
    """By student."""
    other_rows: list[list[str]] = field(default_factory=list)
    delimiter: str = ","
    is_workbook: bool = False

    @classmethod
    def of(cls, roster: Roster) -> Self:
        table = roster.table
        rows = {
            student: cells for student, (_, cells) in zip(roster.names, table.rows, strict=True)
        }
        form = roster.other_rows, table.delimiter, table.sheet is not None
        return cls(table.header, roster.id_column, rows, *form)

    @property
    def platform(self) -> Platform:
        return recognise(self.header)


def released_layout(course: Course, lab: Lab) -> Layout | None:
    record = read_record(course.record(lab, "roster"), "layout")
    return Layout(**record["layout"]) if record else None


def remember_layout(course: Course, lab: Lab, roster: Roster) -> None:
    """A short list of late students adds to the roster of the class, and does not replace it."""
    layout, other = Layout.of(roster), released_layout(course, lab) or plain_layout(course, lab)
    if not layout.platform.name and (other.platform.name or set(other.rows) - set(layout.rows)):
        layout, other = other, layout
    # A row can be carried over only if it says who the student is in the platform's own terms.
    if layout.platform.name == other.platform.name:
        for student, cells in other.rows.items():
            row = dict(zip(map(plain, other.header), cells, strict=True))
            row.setdefault(plain(layout.id_column), student)
            layout.rows.setdefault(student, [row.get(plain(each), "") for each in layout.header])
    write_record(course.record(lab, "roster"), {"layout": asdict(layout)})


def plain_layout(course: Course, lab: Lab) -> Layout:
    rows = {student: [student, course.names[student]] for student in course.issues(lab)}
    return Layout(["id", "name"], "id", rows)
