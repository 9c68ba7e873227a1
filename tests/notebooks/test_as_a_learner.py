"""Run each chapter with its printed solutions pasted in, and with every control moved."""

import re

import pytest
from course_files import NOTEBOOKS, exercises, read
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

# Runs in the kernel after the last cell, so it also catches a `draw` that depends on a variable
# which a later cell has reused.
DRIVE_CONTROLS = """
def drive(explorer):
    import itertools

    def extremes(control):
        if hasattr(control, "options"):
            return [("index", index) for index in range(len(control.options))]
        return [("value", control.min), ("value", control.max)]

    assert explorer._render() == explorer.picture.value, f"a later cell changed {explorer}"
    controls = list(explorer.controls.values())
    pictures = {}
    for corner in itertools.product(*map(extremes, controls)):
        for control, setting in zip(controls, corner):
            setattr(control, *setting)
            if explorer.error:
                raise AssertionError(repr(explorer)) from explorer.error
        pictures[corner] = bytes(explorer.picture.value)
    for place, name in enumerate(explorer.controls):
        others = {corner[:place] + corner[place + 1 :] for corner in pictures}
        seen = {(corner[:place] + corner[place + 1 :], png) for corner, png in pictures.items()}
        assert len(seen) > len(others), f"{name} changes nothing in {explorer}"
    print("driven")


for shown in list(Out.values()):
    if type(shown).__name__ == "Explorer":
        drive(shown)
"""


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_solutions_pass_and_no_control_position_raises(path, tmp_path):
    notebook = read(path)
    answers = list(exercises(notebook))
    for index, _, call in answers:
        folded = notebook.cells[index + 1].source.split("<summary>Solution</summary>")[1]
        solution = re.search(r"```python\n(.*?)```", folded, re.DOTALL)[1]
        notebook.cells[index].source += f"\n{solution}\n{call}"
    widgets = sum(
        len(re.findall(r"^explore\(", cell.source, re.MULTILINE))
        for cell in notebook.cells
        if cell.cell_type == "code"
    )
    notebook.cells.append(new_code_cell(DRIVE_CONTROLS))

    NotebookClient(
        notebook, timeout=600, coalesce_streams=True, resources={"metadata": {"path": tmp_path}}
    ).execute()

    for index, number, _ in answers:
        printed = "".join(output.get("text", "") for output in notebook.cells[index].outputs)
        assert f"Exercise {number} is correct" in printed
    assert [output.text for output in notebook.cells[-1].outputs] == ["driven\n" * widgets]
