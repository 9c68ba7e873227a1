import shlex

import pytest
from grading.classroom import read_csv, save

from hmimo_lab.cli import main


@pytest.fixture
def room(room, no_kernel):
    """Bob's notebook has gone to Ann."""
    room.release("ann", "bob")
    save(room.solved("bob", why="Bob's."), room.inbox / "ann.ipynb")
    return room


def withdraw(room, *arguments):
    assert room.run("withdraw", *arguments) == 0, room.printed
    return {row["id"]: row for row in read_csv(room.table)}


def test_the_file_stays_withdrawn_and_nothing_is_deleted(room):
    room.grade(room.inbox)
    room.enter("why,5,,", "why,5,4,")
    before = set(room.course.rglob("*"))
    row = withdraw(room, "ANN")["ann"]
    assert (row["status"].split(";")[0], row["total"], row["file"]) == ("withdrawn", "", "")
    assert before <= set(room.course.rglob("*"))
    assert "Bob&#39;s" not in room.feedback("ann").read_text("utf-8")
    renamed = (room.inbox / "ann.ipynb").rename(room.inbox / "ann (1).ipynb")
    for place in (room.inbox, renamed):
        assert room.grade(place)["ann"] == row
        assert "it was withdrawn from ann" in room.printed


def test_the_command_that_it_prints_undoes_it_with_the_marks(room):
    room.grade(room.inbox)
    room.enter("why,5,,", "why,5,4,")
    before = room.grade()
    withdraw(room, "ann")
    undo = next(line for line in room.printed.splitlines() if "--undo" in line)
    assert main(shlex.split(undo)[1:]) == 0
    assert room.grade(room.inbox) == before


def test_the_students_own_earlier_file_comes_back_and_the_other_can_be_passed_on(room):
    room.grade(save(room.solved("ann", why="Ann's."), room.folder / "own/ann.ipynb", 1).parent)
    room.enter("why,5,,", "why,5,4,")
    room.grade(room.inbox)
    assert withdraw(room, "ann")["ann"]["status"] == "graded"
    assert room.answers() == {"ann": "Ann's."}
    room.grade((room.inbox / "ann.ipynb").rename(room.inbox / "bob.ipynb"))
    assert room.answers() == {"ann": "Ann's.", "bob": "Bob's."}


def test_a_later_file_is_taken_as_usual(room):
    room.grade(room.inbox)
    withdraw(room, "ann")
    room.hand_in("ann")
    assert room.grade(room.inbox)["ann"]["status"] == "awaiting marks"
