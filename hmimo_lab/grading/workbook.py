"""Reading, making and editing xlsx files."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hmimo_lab._errors import InputError

Value = str | float | None


def open_workbook(path: Path, content: bytes, *, formulas: bool = False) -> Any:
    """A cell holds its formula, or else the value that a spreadsheet last gave it."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(
                io.BytesIO(content), data_only=not formulas, rich_text=formulas
            )
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(f"{path} is not a readable .xlsx file; save it as .xlsx or CSV") from None


def as_shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and "%" in cell.number_format:
        return f"{100 * value:g}%"
    if isinstance(value, int | float) and abs(value) < 1e15 and value == int(value):
        # The number 42 in the format 00000 is the id 00042.
        width = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
        return str(int(value)).zfill(width)
    return "" if value is None else str(value)


def put(cell: Any, value: Value) -> None:
    """Text stays text, even if it starts with an equals sign."""
    if type(cell).__name__ == "MergedCell":  # it has no value of its own
        return
    cell.value = value
    if isinstance(value, str):
        cell.data_type = "s"


def saved(book: Any) -> bytes:
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def as_xlsx(rows: Sequence[Sequence[Value]]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            put(sheet.cell(line, column), value)
    for cells in sheet.iter_cols():
        longest = max(len(str(cell.value or "")) for cell in cells)
        sheet.column_dimensions[cells[0].column_letter].width = min(longest + 2, 50)
    sheet.freeze_panes = "B2"
    return saved(book)
