"""Totals in the layout of the roster, and the feedback pages in one zip."""

import contextlib
import io
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from hmimo_lab._errors import InputError, warn
from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.gradebook import Grade
from hmimo_lab.grading.layout import Layout
from hmimo_lab.grading.platforms import Canvas
from hmimo_lab.grading.roster import is_about_the_student
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.status import Status
from hmimo_lab.grading.tables import as_csv
from hmimo_lab.grading.text import words
from hmimo_lab.grading.uploads import read_upload
from hmimo_lab.grading.workbook import Value, as_xlsx


class Export(NamedTuple):
    totals: Path
    column: str
    is_new_column: bool
    feedback: Path


def export(
    course: Course, lab: Lab, grades: list[Grade], layout: Layout, column: str | None
) -> Export:
    platform = layout.platform
    column = grade_column(layout, lab, column)
    rows = _rows(layout, lab, column, {grade.student: grade.final_total for grade in grades})
    if platform.name:
        path, content = "-grades.csv", as_csv(rows, quote_all=platform.quotes_all, for_excel=False)
    elif layout.is_workbook:
        path, content = "-grades.xlsx", as_xlsx([list(map(_as_typed, row)) for row in rows])
    else:
        path, content = "-grades.csv", as_csv(rows, layout.delimiter)
    totals, feedback = course.export(lab, path), course.export(lab, "-feedback.zip")
    course.write_outputs(lab, {totals: content, feedback: _zipped(course, lab, grades)})
    return Export(totals, column, column not in layout.header, feedback)


def grade_column(layout: Layout, lab: Lab, wanted: str | None) -> str:
    """The heading under which the totals go: one of the roster's, or a new one."""
    platform, wanted = layout.platform, wanted or layout.platform.grade_column
    titles = [(each, platform.title(each)) for each in layout.header if platform.takes_points(each)]
    if wanted:
        found = [heading for heading in layout.header if heading == wanted]
        found = found or [each for each, title in titles if words(title) == words(wanted)]
    else:
        name = rf"lab(oratory)?[ _#-]*0*{lab.number}(?![.,-]?\d|[a-z])"
        found = [each for each, title in titles if re.fullmatch(rf"(?i){name}( ?[:·–-].*)?", title)]
        similar = [each for each, title in titles if re.search(rf"(?i){name}", title)]
        if similar and not found:
            raise InputError(
                f"it is unclear whether {' or '.join(map(repr, similar))} is lab {lab.number}; "
                f"name the column with --column, or add one with --column 'Lab {lab.number}'"
            )
    if len(found) > 1:
        raise InputError(
            f"lab {lab.number} could be any of the columns {', '.join(map(repr, found))}; "
            f"name one with --column"
        )
    if found and is_about_the_student(found[0]):
        raise InputError(f"--column must name a column of grades, got {found[0]!r}")
    return found[0] if found else platform.new_column(wanted or f"Lab {lab.number}")


def _rows(
    layout: Layout, lab: Lab, column: str, totals: dict[str, float | None]
) -> list[list[Value]]:
    platform, header = layout.platform, layout.header
    out_of: Value = lab.points()
    if column in header:
        all_rows = [*layout.rows.values(), *layout.other_rows]
        out_of = _checked(platform.full_marks(column, header, all_rows), lab, column)
    indices = platform.import_columns(header, column)

    def row(cells: list[str], grade: Value) -> list[Value]:
        return [grade if i is None or header[i] == column else cells[i] for i in indices]

    rows = [row(header, column)]
    if isinstance(platform, Canvas):
        rows.append([f"    {Canvas.POINTS_ROW}", *row([""] * len(header), out_of)[1:]])
    return rows + [row(cells, totals.get(student)) for student, cells in layout.rows.items()]


def _as_typed(cell: Value) -> Value:
    """A number goes back into a workbook as a number, unless that would change how it reads."""
    is_number = isinstance(cell, str) and re.fullmatch(r"-?(0|[1-9]\d{0,9})(\.\d+)?", cell)
    return float(cell) if cell and is_number else cell


def _checked(full_marks: str, lab: Lab, column: str) -> float | None:
    with contextlib.suppress(ValueError):
        points = float(full_marks.replace(",", "."))
        if points != lab.points():
            warn(
                f"the column {column!r} is out of {points:g}, and the totals are out of "
                f"{lab.points():g}. They are not scaled: change the column before you import",
                UserWarning,
            )
        return points
    return None


def _zipped(course: Course, lab: Lab, grades: list[Grade]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for grade in grades:
            archive.write(course.feedback(lab, grade.student), _feedback_name(grade))
    return stream.getvalue()


def _feedback_name(grade: Grade) -> str:
    """A platform hands a file back to the student whose upload had the same start of its name."""
    upload = read_upload(grade.origin)
    if upload.prefix and not grade.has(Status.OWNER_IN_DOUBT):
        return f"{upload.prefix}{grade.lab.name}-feedback-{grade.student}.html"
    return f"{grade.student}/{grade.lab.name}.html"
