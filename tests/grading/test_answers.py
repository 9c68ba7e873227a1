"""A written answer is offered for marking wherever it was typed."""

import json
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from grading.classroom import cell, insert_after, save, small_lab
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell

from hmimo_lab.grading.assembly import assemble
from hmimo_lab.grading.course_folder import Course
from hmimo_lab.grading.source import load_lab

TEXT = "It is so, since N is real."


@pytest.fixture
def room(room, no_kernel):
    """With a figure between the question and its answer, as in four of the five labs."""
    lab = small_lab()
    figure = insert_after(lab, "why-task", cell(lab, "double-test"))
    figure.metadata.nbgrader = cell(lab, "why-task").metadata.nbgrader | {"grade_id": "figure"}
    figure.source = "print(N)"
    save(lab, room.source)
    return room.release("ann")


@pytest.fixture
def unanswered(room):
    return room.solved("ann", why="YOUR ANSWER HERE")


@pytest.mark.parametrize("after", ["opening", "square-test", "why-task", "figure", "why"])
@pytest.mark.parametrize(
    "added",
    [
        new_markdown_cell(TEXT),
        new_raw_cell(TEXT),
        *map(new_code_cell, (TEXT, f"# {TEXT}", f'"""{TEXT}"""', f"print('{TEXT}')")),
    ],
    ids=range(6),
)
def test_in_an_added_cell(room, unanswered, after, added):
    insert_after(unanswered, after, added)
    row = room.grade(room.hand_in("ann", unanswered))["ann"]
    assert (row["status"], row["why"], row["total"]) == ("misplaced answer", "", "")
    assert TEXT in room.answers()["ann"]
    assert TEXT in room.feedback("ann").read_text("utf-8")


def test_in_the_text_of_the_question(room, unanswered):
    cell(unanswered, "why-task").source += f"\n\n{TEXT}"
    assert "misplaced answer" in room.grade(room.hand_in("ann", unanswered))["ann"]["status"]
    assert room.answers() == {"ann": TEXT}


def test_in_another_file(room, unanswered):
    start = "Lab 9_ann_attempt_2026-11-03-22-02-11"
    files = {f"{start}_lab9.ipynb": unanswered, f"{start}.txt": "The receipt"}
    assert room.grade(room.download(files))["ann"]["total"] == "5"
    room.grade(room.download({"ann/proof.jpg": "a photograph"}))
    row = room.grade(room.hand_in("ann", unanswered))["ann"]
    assert (row["status"], row["total"], row["awaiting marks"]) == ("misplaced answer", "", "1")
    assert "ann/proof.jpg" in row["notes"]


@pytest.mark.parametrize("other", ["a scan", new_notebook(cells=[new_markdown_cell(TEXT)])])
def test_in_a_file_that_came_before_the_notebook(room, unanswered, other):
    room.grade(room.download({"ann/answers" + ".ipynb" * (other != "a scan"): other}))
    assert room.grade(room.hand_in("ann", unanswered))["ann"]["status"] == "misplaced answer"


def test_an_emptied_cell_is_no_answer_and_hides_none(room):
    notebook = room.solved("ann", why="")
    assert room.grade(room.hand_in("ann", notebook))["ann"]["total"] == "5"
    insert_after(notebook, "opening", new_markdown_cell(TEXT))
    assert room.grade(room.hand_in("ann", notebook))["ann"]["status"] == "misplaced answer"


def test_scratch_code_for_another_question_is_no_answer(room, unanswered):
    insert_after(unanswered, "double", new_code_cell("%time double(3)"))
    row = room.grade(room.hand_in("ann", unanswered))["ann"]
    assert (row["status"], row["why"]) == ("graded", "0")


def test_pasting_another_image_is_another_answer(room):
    notebook = room.solved("ann", why="![](attachment:image.png)")
    cell(notebook, "why").attachments = {"image.png": {"image/png": "AAAA"}}
    room.grade(room.hand_in("ann", notebook))
    room.enter("why,5,,", "why,5,2,")
    cell(notebook, "why").attachments = {"image.png": {"image/png": "BBBB"}}
    assert room.grade(room.hand_in("ann", notebook))["ann"]["status"] == "changed since marking"


@pytest.mark.parametrize(
    ("added", "status"),
    [
        (f"# 9.3: {TEXT}", "misplaced answer"),
        (f"# Answer to 9.3. {TEXT}", "misplaced answer"),
        ("tolerance = 9.3  # 9.35 is too much", "graded"),
    ],
)
def test_inside_another_answer_under_its_number(room, unanswered, added, status):
    cell(unanswered, "square").source += f"\n{added}"
    assert room.grade(room.hand_in("ann", unanswered))["ann"]["status"] == status


def test_reading_notebooks_in_several_threads_leaves_warnings_on(room, unanswered):
    insert_after(unanswered, "double", new_code_cell("x = 1\n" * 2000))
    course = Course(room.course)
    lab = load_lab(room.number, course.sources)
    content, issue = json.dumps(unanswered).encode(), course.issues(lab)["ann"]
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: assemble(content, lab, issue), range(40)))
    assert warnings.filters == before
