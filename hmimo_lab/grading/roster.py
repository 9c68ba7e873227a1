"""The class list."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from hmimo_lab._errors import InputError, warn
from hmimo_lab.grading.platforms import recognise
from hmimo_lab.grading.students import ClassList, Student, identity, is_same_name
from hmimo_lab.grading.tables import Table, read_table
from hmimo_lab.grading.text import one_line, plain


def _headings(text: str) -> list[str]:
    return [plain(heading) for heading in text.split(",")]


# In order of preference.
_ID_HEADINGS = _headings(
    "student id, id, student number, student no, student nr, student num, id number, sid, "
    "matriculation number, matric no, matrikelnummer, matrikelnr, matricule, matricula, "
    "numéro étudiant, 学号, registration number, roll number, roll no, org defined id, "
    "sis user id, user id, uid, net id, username, login, login id, sis login id, identifier, "
    "email, email address, id-nummer, e-mail-adresse, adresse de courriel, dirección de correo"
)
_FULL_NAME = _headings("full name, student name, name, student, nom, nombre, 姓名")
_FIRST_NAME = _headings("first name, given name, forename, first, vorname, prénom")
_LAST_NAME = _headings("last name, family name, surname, last, nachname, apellidos")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_ID = 64


@dataclass
class Roster:
    table: Table
    """With the students' rows alone, in the order of `names`."""
    other_rows: list[list[str]]
    id_column: str
    names: dict[str, str]
    """By student id, in the order of the file."""
    aliases: dict[str, list[str]]
    """Every id that the row gives."""
    remarks: list[str]
    """On the columns that were passed over, and the rows that were skipped."""


def is_about_the_student(heading: str) -> bool:
    return _find([heading], _ID_HEADINGS + _FULL_NAME + _FIRST_NAME + _LAST_NAME) is not None


def read_roster(
    path: Path,
    id_column: str | None = None,
    encoding: str | None = None,
    enrolled: ClassList | None = None,
) -> Roster:
    """A student who is `enrolled`, under any of their ids there, stays the same student."""
    enrolled = enrolled or ClassList()
    headings = [plain(id_column)] if id_column else _ID_HEADINGS
    table, other_rows, skipped = _read_rows(path, headings, id_column, encoding)
    header, platform = table.header, recognise(table.header)
    found = (_find(header, [heading]) for heading in headings + _ID_HEADINGS)
    columns = {
        column: [platform.bare_id(cells[column]) for _, cells in table.rows]
        for column in found
        if column is not None
    }
    lasting = [c for c in columns if any(columns[c]) and plain(header[c]) != platform.passing_id]
    eligible = list(columns)[:1] if id_column else lasting or list(columns)
    # The first that is filled in, but never one that would enrol the class twice.
    chosen = max(eligible, key=lambda column: _merit(columns[column], enrolled))
    if header.count(header[chosen]) > 1:
        raise InputError(f"{path} has two columns called {header[chosen]!r}; rename one")
    remarks = [
        f"passed over the column {header[column]!r}: empty in {gaps} of {len(table.rows)} rows"
        for column in list(columns)[: list(columns).index(chosen)]
        if (gaps := columns[column].count(""))
    ]
    roster = Roster(table, other_rows, header[chosen], {}, {}, remarks + skipped)
    # Once the class is enrolled by a column, a newcomer who has no id in it goes by another.
    sources = [chosen, *eligible] if any(map(enrolled.holders, columns[chosen])) else [chosen]

    lines: dict[str, int] = {}
    name_columns = _name_columns(header)
    for index, (line, cells) in enumerate(table.rows):
        listed = next(filter(None, (columns[column][index] for column in sources)), "")
        ids = [each[index] for each in columns.values() if each[index]]
        name = one_line(" ".join(cells[column] for column in name_columns))
        student = _enrolled_as(listed, Student(name, ids), enrolled)
        if fault := _fault(student, cells):
            raise InputError(f"{path}, line {line}: {fault}")
        if (earlier := lines.setdefault(identity(student), line)) != line:
            raise InputError(
                f"{path}, line {line}: the id {listed!r} is a duplicate of the one on line "
                f"{earlier} (letter case and leading zeros do not tell ids apart)"
            )
        if identity(student) != identity(columns[chosen][index]):
            roster.remarks.append(f"line {line} goes by the id {student}")
        roster.names[student] = name
        roster.aliases[student] = [*ids, *platform.upload_ids(header, cells)]
    return roster


def _read_rows(
    path: Path, headings: list[str], id_column: str | None, encoding: str | None
) -> tuple[Table, list[list[str]], list[str]]:
    """The students' rows, the other rows, and why each of those was skipped."""
    wanted = (
        f"the column {id_column!r}"
        if id_column
        else "a column such as 'id', 'student number' or 'username' (--id-column names another)"
    )
    table = read_table(path, lambda row: _find(row, headings) is not None, wanted, encoding)
    platform = recognise(table.header)
    header = platform.spelled(table.header)
    skipped = {line: why for line, cells in table.rows if (why := platform.skips(header, cells))}
    rows = [(line, cells) for line, cells in table.rows if line not in skipped]
    if not rows:
        raise InputError(f"{path} has a header but no students")
    other_rows = [cells for line, cells in table.rows if line in skipped]
    reasons = [f"skipped line {line}: {why}" for line, why in skipped.items()]
    return replace(table, header=header, rows=rows), other_rows, reasons


def _merit(ids: list[str], enrolled: ClassList) -> tuple[int, int, int]:
    known = [each for each in ids if enrolled.holders(each)]
    own = sum(enrolled.with_id(each) is not None for each in known)
    return len(known), len(ids) - ids.count(""), own


def _enrolled_as(listed: str, row: Student, enrolled: ClassList) -> str:
    holders = enrolled.holders(listed)
    if len(holders) != 1:
        return listed
    (student,), name = holders, enrolled[holders[0]].name
    is_renamed = row.name and name and not is_same_name(row.name, name)
    if identity(student) != identity(listed):
        # One student's Canvas number may be another's matriculation number.
        is_confirmed = any(enrolled.holders(each) == holders for each in row.ids if each != listed)
        return student if is_confirmed or not is_renamed else listed
    if is_renamed:
        note = f"the id {student} was {name}'s and is now {row.name}'s, with all its work and marks"
        warn(f"{note}. If these are two people, release again with the right ids", UserWarning)
    return student


def _find(header: list[str], headings: list[str]) -> int | None:
    present = [plain(cell.replace("#", "no")) for cell in header]
    return next((present.index(heading) for heading in headings if heading in present), None)


def _name_columns(header: list[str]) -> list[int]:
    full, first, last = (_find(header, names) for names in (_FULL_NAME, _FIRST_NAME, _LAST_NAME))
    if first is not None and last is None and full is not None:
        # Beside "Vorname" or "Prénom", "Name" or "Nom" is the surname.
        is_surname = plain(header[full]) in ("name", "nom")
        return [first, full] if is_surname else [full]
    if first is None and full is not None:
        return [full]
    return [column for column in (first, last) if column is not None]


def _fault(student: str, cells: list[str]) -> str | None:
    if not student:
        return f"the row {', '.join(filter(None, cells))[:60]!r} has no id; add one, or delete it"
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+|\d+[.,]0+|\d{1,3}([,. ]\d{3})+", student):
        return f"a spreadsheet has formatted the id {student!r} as a number; format it as text"
    if len(student) > _LONGEST_ID:
        return f"an id may have at most {_LONGEST_ID} characters, got {student[:80]!r}"
    if not re.fullmatch(r"\w([\w.@+'-]*\w)?", student) or _WINDOWS_DEVICE.fullmatch(student):
        return (
            f"the id {student!r} cannot name a folder safely; use letters and digits, with "
            f". _ - + ' or @ between them"
        )
    return None
