"""The class list."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hmimo_lab._errors import InputError
from hmimo_lab.grading.platforms import recognise
from hmimo_lab.grading.tables import Row, Table, read_table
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
    """What the other columns of ids hold."""
    remarks: list[str]
    """On the columns that were passed over, and the rows that were skipped."""


def identity(student: str) -> str:
    """The same for ids that a file system or a spreadsheet would confuse.

    >>> identity("0042") == identity("42"), identity("AB1") == identity("ab1")
    (True, True)
    """
    return student.lstrip("0") or "0" if student.isdigit() else student.casefold()


def is_about_the_student(heading: str) -> bool:
    return _find([heading], _ID_HEADINGS + _FULL_NAME + _FIRST_NAME + _LAST_NAME) is not None


def read_roster(
    path: Path,
    id_column: str | None = None,
    encoding: str | None = None,
    enrolled: Mapping[str, list[str]] = {},
) -> Roster:
    """A student who is `enrolled`, under any of their ids there, stays the same student."""
    headings = [plain(id_column)] if id_column else _ID_HEADINGS
    wanted = (
        f"the column {id_column!r}"
        if id_column
        else "a column such as 'id', 'student number' or 'username' (--id-column names another)"
    )
    table = read_table(path, lambda row: _find(row, headings) is not None, wanted, encoding)
    platform = recognise(table.header)
    table.header = platform.spelled(table.header)
    skipped = {
        line: why for line, cells in table.rows if (why := platform.skips(table.header, cells))
    }
    other_rows = [cells for line, cells in table.rows if line in skipped]
    table.rows = [(line, cells) for line, cells in table.rows if line not in skipped]
    if not table.rows:
        raise InputError(f"{path} has a header but no students")

    known = _owners_of_ids(enrolled)
    columns = {
        column: [platform.bare_id(cells[column]) for _, cells in table.rows]
        for column in _id_columns(table.header, headings + _ID_HEADINGS)
    }
    lasting = {
        column: ids
        for column, ids in columns.items()
        if any(ids) and plain(table.header[column]) != platform.passing_id
    }
    chosen = (_find(table.header, headings) or 0) if id_column else _best(lasting or columns, known)
    heading = table.header[chosen]
    if table.header.count(heading) > 1:
        raise InputError(f"{path} has two columns called {heading!r}; rename one")
    students = _students(path, table.rows, columns[chosen], known)

    name_columns = _name_columns(table.header)
    names, aliases = {}, {}
    for index, (student, (_, cells)) in enumerate(zip(students, table.rows, strict=True)):
        names[student] = one_line(" ".join(cells[column] for column in name_columns))
        aliases[student] = [
            ids[index] for ids in columns.values() if ids[index] not in ("", student)
        ]
    remarks = [
        f"passed over the column {table.header[column]!r}: empty in {gaps} of {len(students)} rows"
        for column in list(columns)[: list(columns).index(chosen)]
        if (gaps := columns[column].count(""))
    ]
    remarks += [
        f"{listed} is enrolled already, as {student}"
        for listed, student in zip(columns[chosen], students, strict=True)
        if identity(listed) != identity(student)
    ]
    remarks += [f"skipped line {line}: {why}" for line, why in skipped.items()]
    return Roster(table, other_rows, heading, names, aliases, remarks)


def _owners_of_ids(enrolled: Mapping[str, list[str]]) -> dict[str, str]:
    """The course's own ids come first, and an id that two students share belongs to neither."""
    uses = Counter(key for ids in enrolled.values() for key in set(map(identity, ids)))
    others = {identity(each): student for student, ids in enrolled.items() for each in ids}
    unique = {key: student for key, student in others.items() if uses[key] == 1}
    return unique | {identity(student): student for student in enrolled}


def _id_columns(header: list[str], headings: list[str]) -> list[int]:
    """In order of preference."""
    found = (_find(header, [heading]) for heading in headings)
    return list(dict.fromkeys(column for column in found if column is not None))


def _best(columns: dict[int, list[str]], known: dict[str, str]) -> int:
    """The first column that is filled in, but never one that would enrol the class twice."""

    def merit(column: int) -> tuple[int, int, int]:
        keys = [identity(student) for student in columns[column] if student]
        own = sum(key in known and identity(known[key]) == key for key in keys)
        return sum(key in known for key in keys), len(keys), own

    return max(columns, key=merit)


def _students(path: Path, rows: list[Row], ids: list[str], known: dict[str, str]) -> list[str]:
    lines: dict[str, int] = {}
    for (line, cells), listed in zip(rows, ids, strict=True):
        student = known.get(identity(listed), listed)
        if fault := _fault(student, cells):
            raise InputError(f"{path}, line {line}: {fault}")
        if (earlier := lines.setdefault(identity(student), line)) != line:
            raise InputError(
                f"{path}, line {line}: the id {listed!r} is a duplicate of the one on line "
                f"{earlier} (letter case and leading zeros do not tell ids apart)"
            )
    return [known.get(identity(listed), listed) for listed in ids]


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
