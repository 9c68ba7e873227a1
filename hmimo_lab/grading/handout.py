"""One student's notebook: their own parameters, and no solution or hidden test."""

import ast
import copy
import pprint
import random
import re
from typing import Any

import nbformat
from nbgrader import preprocessors
from nbgrader.nbgraderformat import MetadataValidator

from hmimo_lab._errors import InputError
from hmimo_lab.grading.source import PARAMETERS, STAMP, Lab, Role, role

_STRIPPING = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
)
_CELL_METADATA = ("nbgrader", "deletable", "editable")
_LEFTOVER = re.compile(
    r"^\W*(BEGIN|END)[ _]+(SOLUTION|HIDDEN|MARK).*", re.IGNORECASE | re.MULTILINE
)


def strip(lab: Lab) -> Any:
    """What `nbgrader generate_assignment` makes, less any metadata that could hold an answer."""
    notebook = copy.deepcopy(lab.notebook)
    try:
        MetadataValidator().validate_nb(notebook)
        for step in _STRIPPING:
            notebook, _ = step().preprocess(notebook, {})
    except (RuntimeError, ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{lab.path}: {str(error).splitlines()[0]}") from None
    notebook.metadata = _only(notebook.metadata, ("kernelspec", "language_info"))
    for cell in notebook.cells:
        cell.source = cell.source.rstrip()
        cell.metadata = _only(cell.metadata, _CELL_METADATA)
        if role(cell).is_answer:
            cell.pop("attachments", None)
        if leftover := _LEFTOVER.search(cell.source):
            raise InputError(
                f"{lab.path}, cell {cell.id}: nbgrader does not know the marker {leftover[0]!r}, "
                f"so students would see what it hides"
            )
    return notebook


def _only(metadata: Any, keys: tuple[str, ...]) -> Any:
    return nbformat.from_dict({key: metadata[key] for key in keys if key in metadata})


def _parameters_cell(lab: Lab) -> str | None:
    return next((cell.source for cell in lab.notebook.cells if role(cell) is Role.PARAMETERS), None)


def _defined_by(source: str) -> dict[str, Any]:
    namespace: dict[str, Any] = {}
    exec(compile(source, PARAMETERS, "exec", optimize=0), namespace)
    return namespace


def draw_parameters(lab: Lab, seed: int) -> str:
    """The text of the student's parameters cell, from the function `draw` in the lab's."""
    source = _parameters_cell(lab)
    if source is None:
        return ""
    try:
        values = _defined_by(source)["draw"](random.Random(seed))
        lines = [f"{name} = {pprint.pformat(value, width=96)}" for name, value in values.items()]
        for statement in ast.parse("\n".join(lines)).body:
            ast.literal_eval(statement.value)  # type: ignore[attr-defined]
    except Exception as error:
        raise InputError(
            f"{lab.path}: the cell {PARAMETERS!r} must define draw(rng), which returns a dict of "
            f"plain numbers, strings and tuples ({type(error).__name__}: {error})"
        ) from None
    return "\n".join(["# Your own parameters. Grading uses these values.", *lines])


def key(lab: Lab, parameters: str) -> str:
    """A line for the marker, from the function `key` in the parameters cell, if there is one."""
    try:
        namespace = _defined_by(f"{_parameters_cell(lab) or ''}\n{parameters}")
        return str(namespace["key"]()) if callable(namespace.get("key")) else ""
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"{lab.path}: key() in the cell {PARAMETERS!r} failed ({cause})") from None


def personalise(stripped: Any, student: str, parameters: str) -> Any:
    notebook = copy.deepcopy(stripped)
    notebook.metadata[STAMP] = {"student": student}
    for cell in notebook.cells:
        if role(cell) is Role.PARAMETERS:
            cell.source = parameters
    return preprocessors.ComputeChecksums().preprocess(notebook, {})[0]
