"""Which files are read, and which of a student's is graded."""

import json
import os
import re

import pytest
from grading.classroom import read_csv, save, zipped

from hmimo_lab.grading import download

WEEK = 7 * 86400
MONDAY = 1_790_000_001


@pytest.fixture
def room(room, no_kernel):
    return room.release("ann,Ann Lee", "0042,José Peña", "2,Two Short", "ola,Michał Wałęsa")


def collect(room, place):
    found = {student: row["file"] for student, row in room.grade(place).items() if row["file"]}
    return found, dict(map(dict.values, read_csv(room.table.with_name("lab9-unused.csv"))))


def graded(room, *arguments):
    """Ann's status, and the answer that is offered for marking."""
    return room.grade(*arguments)["ann"]["status"], room.answers()["ann"]


def test_a_zip_is_read_without_being_unpacked(room):
    files = {
        "../../escape.ipynb": room.solved("ann"),
        "all/0042.zip": zipped({"work\\lab9.ipynb": room.solved("0042")}),
        "__MACOSX/._escape.ipynb": "clutter",
        "all/.ipynb_checkpoints/ann-checkpoint.ipynb": "clutter",
        "all/2.zip": "not a zip",
        "index.html": "a list",
    }
    found, unused = collect(room, room.download(files))
    inner = "all/0042.zip/work/lab9.ipynb"
    assert found == {"ann": "../../escape.ipynb", "0042": inner, "2": "all/2.zip"}
    assert list(unused) == ["index.html"]
    assert not list(room.folder.parent.rglob("escape.ipynb"))


@pytest.mark.parametrize("is_unpacked", [False, True])
@pytest.mark.parametrize(
    ("student", "name", "encoding"),
    [
        *(
            ("0042", "José Peña/Übung.ipynb", each)
            for each in ("cp437", "cp850", "cp1252", "utf-8")
        ),
        *(("ola", "Michał Wałęsa/lab.ipynb", each) for each in ("cp852", "cp1250")),
    ],
)
def test_a_name_in_a_windows_code_page_is_read(room, student, name, encoding, is_unpacked):
    notebook, raw = room.solved(student), name.encode(encoding)
    notebook.metadata = {}
    if is_unpacked:
        place = save(notebook, room.inbox / os.fsdecode(raw)).parents[1]
    else:
        place = room.download({"?" * len(raw): notebook})
        place.write_bytes(place.read_bytes().replace(b"?" * len(raw), raw))
    assert collect(room, place) == ({student: name}, {})


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_notebook_saved_by_a_windows_editor_is_read(room, encoding):
    text = json.dumps(room.solved("ann", why="Très bien: 2 × 3."), ensure_ascii=False)
    place = room.download({"ann.ipynb": text.encode(encoding)})
    assert graded(room, place) == ("awaiting marks", "Très bien: 2 × 3.")


def test_of_several_files_the_newest_with_answers_is_taken_and_all_are_listed(room):
    notebooks = {
        "z-old": room.solved("ann", why="First."),
        "new": room.solved("ann", why="Second."),
        "blank": room.handout("ann"),
    }
    for age, (name, notebook) in enumerate(notebooks.items()):
        save(notebook, room.inbox / f"ann/{name}.ipynb", age)
    found, unused = collect(room, room.inbox)
    assert found == {"ann": "ann/new.ipynb"}
    assert "ann/new.ipynb stands" in unused["ann/z-old.ipynb"]
    assert "no answer" in unused["ann/blank.ipynb"]


def test_a_later_batch_adds_and_never_replaces_work_with_none(room):
    room.hand_in("ann")
    collect(room, room.inbox)
    save(room.solved("0042"), room.folder / "late/0042.ipynb")
    save(room.handout("ann"), room.folder / "late/ann.ipynb")
    found, unused = collect(room, room.folder / "late")
    assert found == {"ann": "ann/work.ipynb", "0042": "0042.ipynb"}
    assert "ann/work.ipynb stands" in unused["ann.ipynb"]


def test_the_course_folder_is_not_handed_in_with_the_folder_around_it(room):
    room.hand_in("ann")
    assert collect(room, room.folder)[0] == {"ann": "inbox/ann/work.ipynb"}


def test_a_file_that_unpacks_too_large_is_not_read(room, monkeypatch):
    monkeypatch.setattr(download, "LARGEST_FILE", 1000)
    collect(room, room.download({"ann.ipynb": " " * 1001}))
    assert [path.read_bytes() for path in room.course.glob("collected/*/ann/*")] == [b""]


def weeks(room, times=(MONDAY, MONDAY + WEEK)):
    return [
        save(room.solved("ann", why=why), room.folder / why / "ann.ipynb", time).parent
        for why, time in zip(("old", "new"), times, strict=True)
    ]


def test_last_weeks_download_does_not_come_back_even_if_it_is_unpacked_afresh(room):
    old, new = weeks(room)
    room.grade(old)
    assert graded(room, new) == ("awaiting marks", "new")
    assert "Replaced an earlier submission: ann" in room.printed
    assert graded(room, old) == ("awaiting marks", "new")
    assert "grade it alone" in room.printed
    # Now it might also be the student going back to their first version.
    os.utime(old / "ann.ipynb", (MONDAY + 2 * WEEK,) * 2)
    assert graded(room, old) == ("double submission", "new")
    (copy,) = re.findall(r"collected/\S+\.ipynb", room.printed)
    assert graded(room, room.course / copy) == ("awaiting marks", "old")


@pytest.mark.parametrize("times", [(MONDAY, MONDAY + WEEK), (MONDAY, MONDAY)])
def test_where_only_file_times_tell_the_order_the_instructor_is_told(room, times):
    old, new = weeks(room, times)
    room.grade(new)
    assert graded(room, old) == ("double submission", "new" if times[0] < times[1] else "old")


def test_the_instructors_choice_of_the_older_file_outlasts_later_runs(room):
    old, new = weeks(room)
    assert graded(room, room.folder) == ("double submission", "new")
    assert graded(room, old / "ann.ipynb") == ("awaiting marks", "old")
    assert graded(room, room.folder) == graded(room, new) == ("awaiting marks", "old")


ATTEMPTS = [
    ("5001-77 - Ann Lee - {}/lab9.ipynb", "Nov 3, 2026 902 AM", "Nov 3, 2026 1002 PM"),
    ("5001-77 - Ann Lee - {} - lab9.ipynb", "Oct 30, 2026 1159 PM", "Nov 3, 2026 1201 AM"),
    ("5001-77 - Lee Ann- {}/lab9.ipynb", "Nov 3, 2026 1230 PM", "Nov 3, 2026 130 PM"),
    ("5001-77 - ann Ann Lee - {}/a.ipynb", "9 December, 2026 23_59", "10 December, 2026 00_05"),
    ("Lab 9_ann_attempt_2026-{}.ipynb", "11-03-09-02-11_z", "11-03-22-02-11_a"),
    ("leeann_3101_{}_lab9.ipynb", "99999", "100001"),
]


@pytest.mark.parametrize(("layout", "earlier", "later"), ATTEMPTS)
@pytest.mark.parametrize("is_one_zip", [True, False])
def test_the_platforms_own_order_decides(room, layout, earlier, later, is_one_zip):
    old = {layout.format(earlier): room.solved("ann", why="old")}
    new = {layout.format(later): room.solved("ann", why="new")}
    room.grade(room.download(new | old if is_one_zip else new))
    status = "double submission" if is_one_zip else "awaiting marks"
    assert graded(room, room.download(old)) == (status, "new")


def test_a_student_may_hand_in_their_first_version_again(room):
    for day, why in enumerate(("first", "second", "first"), 1):
        name = f"5001-77 - Ann Lee - Nov {day}, 2026 902 AM/lab9.ipynb"
        assert graded(room, room.download({name: room.solved("ann", why=why)}))[1] == why


@pytest.mark.parametrize("name", ["ann-2.ipynb", "ann.7z", "ann.pdf"])
def test_a_resubmission_that_cannot_be_read_is_not_passed_over_in_silence(room, name):
    room.grade(weeks(room)[0])
    assert graded(room, room.download({name: '{"cells": ['})) == (
        "double submission",
        "old",
    )


def test_canvas_late_marker_is_kept_and_costs_nothing(room):
    room.grade(room.download({"leeann_LATE_3101_9001_lab9.ipynb": room.solved("ann")}))
    row = room.grade()["ann"]
    assert (row["status"], row["automatic"]) == ("late", "5")
