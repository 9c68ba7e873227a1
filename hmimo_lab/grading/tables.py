"""Tables as spreadsheets save them, and tables that are safe to open in one."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hmimo_lab._errors import InputError, warn
from hmimo_lab.grading.text import check_guess, decode, one_line, plain
from hmimo_lab.grading.workbook import Value, as_shown, open_workbook

Row = tuple[int, list[str]]

_DELIMITERS = ",;\t|"
_FORMULA_STARTS = ("=", "+", "-", "@")
# A last line of our own. If it turns up inside a cell, an open quote has swallowed some rows.
_END = "\ue000"
_OLD_EXCEL, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


@dataclass
class Table:
    header: list[str]
    header_line: int
    rows: list[Row]
    """The line number and the cells of each row that is not empty, as wide as the header."""
    delimiter: str = ","
    sheet: str | None = None
    """Its name, if the file is a workbook."""


def read_table(
    path: Path,
    is_header: Callable[[list[str]], bool],
    wanted: str,
    encoding: str | None = None,
    unread: str | None = None,
) -> Table:
    """The table under the first row that `is_header`; `wanted` describes that row to the user.

    The column headed `unread` is of no use to the caller, so it has no say in the encoding.
    """
    if not path.exists() or path.is_dir():
        raise InputError(f"{path} is {'a folder' if path.is_dir() else 'not there'}; give a file")
    content = path.read_bytes()
    if content.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an old .xls file, or has a password; save it as .xlsx or CSV")
    if content.startswith(_ZIP):
        first, *others = _tables(path, _sheets(path, content), is_header, wanted).items()
        if others:
            names = ", ".join(name for name, _ in others)
            warn(f"{path}: only the sheet {first[0]!r} was read, and not {names}", UserWarning)
        return _squared(replace(first[1], sheet=first[0]))

    text, is_guess = decode(path, content, encoding)
    readings = {delimiter: list(_split(path, text, delimiter)) for delimiter in _DELIMITERS}
    try:
        tables = _tables(path, readings, is_header, wanted)
    except InputError:
        if is_guess:  # the likelier cause
            check_guess(path, dict(enumerate(text.splitlines(), 1)))
        raise
    delimiter = max(tables, key=lambda each: len(tables[each].header))
    table = replace(tables[delimiter], delimiter=delimiter)
    _refuse_split_cells(path, table)
    table = _squared(table)
    if is_guess:
        read = [index for index, heading in enumerate(table.header) if plain(heading) != unread]
        rows = [(table.header_line, table.header), *table.rows]
        check_guess(path, {line: delimiter.join(cells[i] for i in read) for line, cells in rows})
    return table


def _tables(
    path: Path, readings: dict[str, list[Row]], is_header: Callable[[list[str]], bool], wanted: str
) -> dict[str, Table]:
    """For each sheet, or each choice of delimiter, that shows a header."""
    tables = {
        name: Table(rows[start][1], rows[start][0], rows[start + 1 :])
        for name, rows in readings.items()
        if (start := next((i for i, row in enumerate(rows) if is_header(row[1])), None)) is not None
    }
    if not tables:
        first = next((cells for rows in readings.values() for _, cells in rows), None)
        found = f"it starts with {', '.join(first)[:80]!r}" if first else "it is empty"
        raise InputError(f"{path} has no header row with {wanted}; {found}")
    return tables


def _refuse_split_cells(path: Path, table: Table) -> None:
    for line, cells in table.rows:
        if cells[-1].endswith(_END):
            raise InputError(f"{path}, line {line}: a double quote opens here and never closes")
        if any(cells[len(table.header) :]):
            raise InputError(
                f"{path}, line {line}: {len(cells)} cells under {len(table.header)} headings. "
                f"Put double quotes around a cell that holds {table.delimiter!r}"
            )


def _squared(table: Table) -> Table:
    width = max(len(cells) for _, cells in [(0, table.header), *table.rows])
    header = table.header + [""] * (width - len(table.header))
    rows = [(line, cells + [""] * (width - len(cells))) for line, cells in table.rows]
    return replace(table, header=header, rows=[row for row in rows if row[1] != header])


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    stream = io.StringIO(text.rstrip("\x1a") + f"\n{_END}", newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            cells = [_unguarded(cell) for cell in raw]
            if raw != [_END] and any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: not a table ({error})") from None


def _unguarded(cell: str) -> str:
    """The text, less what made a spreadsheet take it for text."""
    cell = "\n".join(map(one_line, cell.splitlines())).strip()
    if cell.startswith("'") and (cell[1:].startswith(_FORMULA_STARTS) or cell[1:].isdigit()):
        return cell[1:]
    return re.sub(r'^="([^"]*)"$', r"\1", cell)


def _sheets(path: Path, content: bytes) -> dict[str, list[Row]]:
    return {
        sheet.title: [
            (line, cells)
            for line, row in enumerate(sheet.iter_rows(), 1)
            if any(cells := [_unguarded(as_shown(cell)) for cell in row])
        ]
        for sheet in open_workbook(path, content).worksheets
        if sheet.sheet_state == "visible"
    }


def as_csv(
    rows: Sequence[Sequence[Value]],
    delimiter: str = ",",
    *,
    quote_all: bool = False,
    for_excel: bool = True,
) -> bytes:
    """UTF-8, with a mark `for_excel`. Text that looks like a formula gets an apostrophe."""
    stream = io.StringIO()
    # Where cells are split by semicolons, "2.5" would be read as the second of May.
    point = "," if delimiter == ";" else "."
    writer = csv.writer(
        stream, delimiter=delimiter, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    )
    writer.writerows([_guarded(value, point) for value in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def _guarded(value: Value, point: str) -> str:
    if isinstance(value, str):
        # A negative number is no formula, and Moodle writes a lone dash for "none".
        is_harmless = re.fullmatch(r"-(\d+([.,]\d+)?)?", value)
        is_formula = value.lstrip().startswith(_FORMULA_STARTS) and not is_harmless
        return "'" + value if is_formula else value
    return "" if value is None else f"{value:g}".replace(".", point)
