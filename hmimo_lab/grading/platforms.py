"""How each learning platform lays out its gradebook, and what it wants back.

docs/platforms.md gives the sources. An import file leaves out every other assignment, because the
roster's marks for those may be weeks old.
"""

import re

from hmimo_lab.grading.text import plain


class Platform:
    """A table of the instructor's own, and the base of the others."""

    name = ""
    headings: tuple[str, ...] = ()
    """Of the columns that an import file has beside the grades, in the platform's order."""
    passing_id = ""
    """A column of ids that change from one assignment to the next."""
    grade_column: str | None = None
    """Its heading, if the file is for one assignment."""
    decoration = r"(?!)"
    points_pattern = r"(?!)"
    """Finds the full marks in the heading of a column of grades."""
    last_column: str | None = None
    """The grades go before this one."""
    quotes_all = False

    def fits(self, header: list[str]) -> bool:
        return True

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        """Why this row is no student's."""
        return None

    def bare_id(self, cell: str) -> str:
        return cell

    def spelled(self, header: list[str]) -> list[str]:
        """With the platform's own letter case and punctuation."""
        own = {plain(heading): heading for heading in self.headings}
        return [own.get(plain(heading), heading) for heading in header]

    def import_columns(self, header: list[str], grades: str) -> list[int | None]:
        """Which of the roster's columns go back, in order. None is a new one for the `grades`."""
        place = header.index(grades) if grades in header else None
        if not self.headings:
            return [*range(len(header)), *[None] * (place is None)]
        columns: list[int | None] = [header.index(each) for each in self.headings if each in header]
        columns.insert(len(columns) - (self.last_column in header), place)
        return columns

    def upload_ids(self, header: list[str], cells: list[str]) -> list[str]:
        """Numbers by which only this platform's downloads name the student."""
        return []

    def title(self, heading: str) -> str:
        """The name of the assignment, without what the platform adds to it."""
        return re.sub(self.decoration, "", heading, flags=re.IGNORECASE).strip()

    def takes_points(self, heading: str) -> bool:
        return True

    def new_column(self, title: str) -> str:
        return title

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        """As the roster gives them for `column`, if it does."""
        found = re.search(self.points_pattern, column, re.I)
        return found[1] if found else ""


class Canvas(Platform):
    name = "Canvas"
    headings = (
        *("Student", "LastName", "FirstName"),
        *("ID", "SIS User ID", "SIS Login ID", "Integration ID", "Root Account", "Section"),
    )
    decoration = r"\(\d+\)$"
    POINTS_ROW = "Points Possible"

    def fits(self, header: list[str]) -> bool:
        has_name = "Student" in header or {"LastName", "SIS Login ID"} <= set(header)
        return has_name and {"ID", "Section"} <= set(header)

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        row = dict(zip(header, cells, strict=True))
        if self.POINTS_ROW in cells:
            return repr(self.POINTS_ROW)
        if not any(map(row.get, self.headings)):
            return "Canvas's row of posting policies"
        # Its name is translated, but its login is always a hash.
        name = plain("".join(row.get(heading, "") for heading in self.headings[:3]))
        is_named_so = name in ("studenttest", "teststudent")
        login = row.get("SIS Login ID", "")
        is_hash = re.fullmatch("[0-9a-f]{20,}" if is_named_so else "[0-9a-f]{40}", login)
        if not row.get("SIS User ID") and (is_hash or (is_named_so and not login)):
            return "Canvas's Test Student"
        return None

    def upload_ids(self, header: list[str], cells: list[str]) -> list[str]:
        return [f"Canvas-{cells[header.index('ID')]}"]

    def takes_points(self, heading: str) -> bool:
        return not re.search("(Current|Final) (Score|Points|Grade)", heading, re.I)

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        return next((row[header.index(column)] for row in rows if self.POINTS_ROW in row), "")


class MoodleWorksheet(Platform):
    name = "Moodle's grading worksheet"
    passing_id = "identifier"
    grade_column = "Grade"

    def fits(self, header: list[str]) -> bool:
        return {"identifier", "grade", "maximumgrade"} <= set(map(plain, header))

    def bare_id(self, cell: str) -> str:
        return re.sub(r"^Participant ?(?=\d+$)", "Participant-", cell)

    def full_marks(self, column: str, header: list[str], rows: list[list[str]]) -> str:
        return rows[0][list(map(plain, header)).index("maximumgrade")]


class MoodleGradebook(Platform):
    name = "Moodle's gradebook"
    decoration = r"^(Assignment|Quiz|Workshop|External tool): |\(Real\)$"
    # With this time, Moodle refuses to overwrite a grade that was entered after the export.
    last_column = "Last downloaded from this course"
    headings = (
        *("First name", "Last name", "Surname", "ID number", "Username"),
        *("Institution", "Department", "Email address", last_column),
    )

    def fits(self, header: list[str]) -> bool:
        return self.last_column in header or any(heading.endswith(" (Real)") for heading in header)

    def takes_points(self, heading: str) -> bool:
        return not heading.lower().endswith(("(feedback)", "(percentage)", "(letter)"))


class Brightspace(Platform):
    name = "Brightspace"
    decoration = r" Points Grade.*"
    points_pattern = r"MaxPoints:([\d.,]+)"
    last_column = "End-of-Line Indicator"
    headings = ("OrgDefinedId", "Username", last_column)

    def fits(self, header: list[str]) -> bool:
        return self.last_column in header

    def bare_id(self, cell: str) -> str:
        return cell.removeprefix("#")

    def takes_points(self, heading: str) -> bool:
        return " points grade" in heading.lower()

    def new_column(self, title: str) -> str:
        return f"{title} Points Grade"


class Blackboard(Platform):
    name = "Blackboard"
    decoration = r"\[Total Pts:.*|\|\d+$"
    points_pattern = r"\[Total Pts: (?:up to )?([\d.,]+)"
    quotes_all = True
    headings = ("Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability")

    def fits(self, header: list[str]) -> bool:
        has_grades = any("[Total Pts:" in heading for heading in header)
        return "Username" in header and (has_grades or "Last Access" in header)

    def skips(self, header: list[str], cells: list[str]) -> str | None:
        is_preview = cells[header.index("Username")].endswith("_previewuser")
        return "Blackboard's preview user" if is_preview else None


def recognise(header: list[str]) -> Platform:
    kinds = (Canvas, MoodleWorksheet, MoodleGradebook, Brightspace, Blackboard, Platform)
    return next(platform for kind in kinds if (platform := kind()).fits(platform.spelled(header)))
