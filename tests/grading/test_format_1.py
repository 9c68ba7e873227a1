"""A course folder that the first release, commit 9e98790, wrote.

It graded week1/ and then week2/ of the small lab. The sheet has marks, comments, one override, and
a corrupt file graded by hand. course/grades/lab9.csv is that release's own table.
"""

import os
import zipfile
from pathlib import Path

import pytest
from grading.classroom import Classroom, cell, read_csv


@pytest.fixture
def room(tmp_path):
    room = Classroom(tmp_path)
    with zipfile.ZipFile(Path(__file__).with_name("course-format-1.zip")) as archive:
        archive.extractall(tmp_path)
    room.before = without_notes({row["id"]: row for row in read_csv(room.table)})
    return room


def without_notes(rows):
    return {student: row | {"notes": ""} for student, row in rows.items()}


def marks(room):
    rows = read_csv(room.marks)
    return {(row["id"], row["question"]): (row["mark"], row["comment"]) for row in rows}


@pytest.mark.parametrize("options", [(), pytest.param(("--again",), marks=pytest.mark.slow)])
def test_it_opens_with_the_same_grades_marks_and_overrides(room, options):
    entered = marks(room)
    assert [row["total"] for row in room.before.values()] == ["9.5", "7", "", "", "6"]
    assert without_notes(room.grade(*options)) == room.before
    assert ("Kept 4 results from an older hmimo-lab" in room.printed) == (not options)
    assert "warning" not in room.printed
    assert marks(room) == entered
    assert "<math>" in room.feedback("007").read_text("utf-8")


def test_it_gives_the_same_parameters_even_to_a_student_whose_record_is_lost(room):
    before = cell(room.handout("007"), "parameters").source
    room.handout_path("007").unlink()
    (room.course / "records/lab9/released.json").unlink()
    assert cell(room.release("7", "late").handout("007"), "parameters").source == before


def test_its_older_download_does_not_replace_its_newer(room):
    for path in room.folder.glob("week1/**/*.ipynb"):
        os.utime(path, (1_790_000_000 + 60 * ("final" in path.name),) * 2)
    assert without_notes(room.grade(room.folder / "week1")) == room.before
    assert without_notes(room.grade()) == room.before


@pytest.mark.usefixtures("no_kernel")
def test_its_override_is_flagged_by_a_resubmission(room):
    room.hand_in("bob", room.solved("bob", why="Second try."))
    row = room.grade(room.inbox)["bob"]
    assert (row["status"], row["notes"].split()[3]) == ("changed since marking", "double-test")


@pytest.mark.usefixtures("no_kernel")
def test_a_withdrawal_brings_back_its_earlier_version(room):
    assert room.run("withdraw", "bob") == 0
    assert room.answers()["bob"] == "First try."


def test_it_exports_a_plain_table_or_the_layout_of_a_roster_that_is_given(room):
    table, roster = room.course / "export/lab9-grades.csv", room.folder / "canvas.csv"
    assert room.run("export") == 0
    assert "--roster" in room.printed
    assert [row["Lab 9"] for row in read_csv(table)] == ["9.5", "7", "", "", "6"]
    roster.write_text('Student,ID,SIS Login ID,Section,Lab 9 (5)\n"Ray, Bob",3102,bob,A,\n')
    assert room.run("export", "--roster", roster) == 0
    assert read_csv(table)[1]["Lab 9 (5)"] == "7"


def test_a_late_student_joins_its_export(room):
    assert room.release("fay").run("export") == 0
    rows = read_csv(room.course / "export/lab9-grades.csv")
    assert [row["id"] for row in rows] == [*room.before, "fay"]
