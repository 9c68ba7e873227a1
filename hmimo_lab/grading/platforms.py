"""How each learning platform lays out its gradebook, and what it wants back.

docs/platforms.md gives the sources. An import file leaves out every other assignment, because the
roster's marks for those may be weeks old.
"""

import re

from hmimo_lab.grading.text import plain


class Platform:
    """A table of the instructor's own, and the base of the others."""

    name = ""
    passing_id = ""
    """A column of ids that change from one assignment to the next."""
    points_pattern = r"(?!)"
    """Finds the full marks in the heading of a column of grades."""
    last_column: str | None = None
    """A new column goes before this one."""
    quotes_all = False

    def fits(self, header: list[str]) -> bool:
        return True

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        """Why this row is no student's."""
        return None

    def bare_id(self, cell: str) -> str:
        return cell

    def kept(self, header: list[str]) -> list[str]:
        """The headings of the columns that an import file has beside the grades."""
        return header

    def grade_columns(self, header: list[str], number: int) -> list[str]:
        """The headings that may stand for lab `number`."""
        name = rf"(?<![a-z])lab(oratory)?[ _#-]*0*{number}(?![.,]?\d|[a-z])"
        return [each for each in header if re.search(name, each, re.I) and self.takes_points(each)]

    def takes_points(self, heading: str) -> bool:
        return True

    def new_column(self, title: str) -> str:
        return title

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        """As the roster gives them for `column`, if it does."""
        found = re.search(self.points_pattern, column)
        return found[1] if found else ""


class Canvas(Platform):
    name = "Canvas"
    POINTS_ROW = "Points Possible"

    def fits(self, header: list[str]) -> bool:
        starts = header[:2] == ["Student", "ID"] or header[:3] == ["LastName", "FirstName", "ID"]
        return starts and "Section" in header

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        row = dict(zip(header, cells, strict=True))
        if cells[0] == self.POINTS_ROW:
            return repr(self.POINTS_ROW)
        if not any(cells[: header.index("Section") + 1]):
            return "Canvas's row of posting policies"
        # Its name is translated, but its login is always a hash.
        is_named_so = plain("".join(cells[: header.index("ID")])) in ("studenttest", "teststudent")
        login = row.get("SIS Login ID", "")
        is_hash = re.fullmatch("[0-9a-f]{20,}" if is_named_so else "[0-9a-f]{40}", login)
        if not row.get("SIS User ID") and (is_hash or (is_named_so and not login)):
            return "Canvas's Test Student"
        return None

    def kept(self, header: list[str]) -> list[str]:
        return header[: header.index("Section") + 1]

    def takes_points(self, heading: str) -> bool:
        return not re.search("(Current|Final) (Score|Points|Grade)", heading)

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        return next((row[header.index(column)] for row in rows if row[0] == self.POINTS_ROW), "")


class MoodleWorksheet(Platform):
    name = "Moodle's grading worksheet"
    passing_id = "identifier"

    def fits(self, header: list[str]) -> bool:
        return {"Identifier", "Grade", "Maximum Grade"} <= set(map(str.title, header))

    def bare_id(self, cell: str) -> str:
        return re.sub(r"^Participant ?(?=\d+$)", "Participant-", cell)

    def grade_columns(self, header: list[str], number: int) -> list[str]:
        return [heading for heading in header if plain(heading) == "grade"]

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        return rows[0][list(map(plain, header)).index("maximumgrade")]


class MoodleGradebook(Platform):
    name = "Moodle's gradebook"
    last_column = "Last downloaded from this course"
    _PROFILE = ("firstname", "lastname", "surname", "idnumber", "username", "emailaddress")

    def fits(self, header: list[str]) -> bool:
        return self.last_column in header or any(heading.endswith(" (Real)") for heading in header)

    def kept(self, header: list[str]) -> list[str]:
        # With the time, Moodle refuses to overwrite a grade that was entered after the export.
        names = (*self._PROFILE, "institution", "department", plain(self.last_column))
        return [heading for heading in header if plain(heading) in names]

    def takes_points(self, heading: str) -> bool:
        return not heading.endswith(("(Feedback)", "(Percentage)", "(Letter)"))


class Brightspace(Platform):
    name = "Brightspace"
    points_pattern = r"MaxPoints:([\d.,]+)"
    last_column = "End-of-Line Indicator"

    def fits(self, header: list[str]) -> bool:
        return self.last_column in header

    def bare_id(self, cell: str) -> str:
        return cell.removeprefix("#")

    def kept(self, header: list[str]) -> list[str]:
        names = ("orgdefinedid", "username", plain(self.last_column))
        return [heading for heading in header if plain(heading) in names]

    def takes_points(self, heading: str) -> bool:
        return " Points Grade" in heading

    def new_column(self, title: str) -> str:
        return f"{title} Points Grade"


class Blackboard(Platform):
    name = "Blackboard"
    points_pattern = r"\[Total Pts: (?:up to )?([\d.,]+)"
    quotes_all = True
    _PROFILE = ("Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability")

    def fits(self, header: list[str]) -> bool:
        has_grades = any("[Total Pts:" in heading for heading in header)
        return "Username" in header and (has_grades or "Last Access" in header)

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        is_preview = cells[header.index("Username")].endswith("_previewuser")
        return "Blackboard's preview user" if is_preview else None

    def kept(self, header: list[str]) -> list[str]:
        return [heading for heading in header if heading in self._PROFILE]


def recognise(header: list[str]) -> Platform:
    kinds = (Canvas, MoodleWorksheet, MoodleGradebook, Brightspace, Blackboard, Platform)
    return next(platform for kind in kinds if (platform := kind()).fits(header))
