"""A notebook as a student hands it in."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from hmimo_lab.grading.source import STAMP, Lab


class Cell(NamedTuple):
    name: str
    """That of the lab's cell which it is, or empty for a cell that the student added."""
    is_code: bool
    source: str
    pasted: Mapping[str, str] = {}
    """By name, each image that was pasted into it, as a data URL."""
    ran_cleanly: bool = False
    """On the student's machine, by the outputs that were saved."""


class Returned(NamedTuple):
    stamp: str
    """The student to whom this notebook was handed, if it still says."""
    cells: list[Cell]


def read_returned(content: bytes, lab: Lab) -> Returned | None:
    """Far more lenient than nbformat's validation, which honest notebooks often fail."""
    names = {cell.id for cell in lab.notebook.cells}
    try:
        notebook = _parsed(content)
        cells = [_read_cell(cell, names) for cell in notebook["cells"]]
        return Returned(str(notebook.get("metadata", {}).get(STAMP, {}).get("student", "")), cells)
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        return None


def _parsed(content: bytes) -> Any:
    try:
        return json.loads(content)
    except UnicodeDecodeError:  # saved by an editor on Windows
        return json.loads(content.decode("cp1252", errors="replace"))


def _read_cell(cell: Any, names: set[str]) -> Cell:
    metadata = cell.get("metadata") or {}
    labels = ((metadata.get("nbgrader") or {}).get("grade_id"), cell.get("id"), metadata.get("id"))
    name = next((label for label in labels if label in names), "")
    source = "".join(cell["source"]).encode(errors="replace").decode()
    pasted = {
        file: f"data:{kind};base64,{''.join(''.join(data).split())}"
        for file, bundle in (cell.get("attachments") or {}).items()
        for kind, data in bundle.items()
        if kind.startswith("image/")
    }
    failed = any(output.get("output_type") == "error" for output in cell.get("outputs") or [])
    ran_cleanly = bool(cell.get("execution_count")) and not failed
    return Cell(name, cell["cell_type"] == "code", source, pasted, ran_cleanly)
