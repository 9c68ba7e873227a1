import json
import shutil

import nbformat
import pytest
from grading.classroom import Classroom, cell, save, small_lab


def parameters(room, student):
    return cell(room.handout(student), "parameters").source


def test_parameters_depend_on_the_student_and_on_the_secret(room, tmp_path):
    room.release("ann", "bob")
    other = Classroom(tmp_path / "other").release("ann")
    assert len({parameters(room, "ann"), parameters(room, "bob"), parameters(other, "ann")}) == 3
    secret = json.loads((room.course / "course.json").read_text())["secret"]
    assert secret not in room.handout_path("ann").read_text()


def test_the_secret_and_the_id_alone_decide_the_parameters(room, tmp_path):
    room.release("ann", "bob")
    twin = Classroom(tmp_path / "twin")
    shutil.copy(room.course / "course.json", twin.course)
    assert parameters(twin.release("cy", "bob"), "bob") == parameters(room, "bob")


def test_a_late_student_changes_nothing_for_the_others(room):
    room.release("007", "bob")
    first = parameters(room, "007")
    room.handout_path("007").unlink()
    room.handout_path("bob").write_text("bob has been working here")
    room.release("late", "BOB", "7")
    assert parameters(room, "007") == first != parameters(room, "late")
    assert room.handout_path("bob").read_text() == "bob has been working here"
    assert sorted(p.name for p in (room.course / "handout").iterdir()) == ["007", "bob", "late"]


def test_nothing_leaks_through_outputs_metadata_or_attachments(room):
    lab = small_lab()
    lab.metadata["widgets"] = {"state": "SECRET"}
    cell(lab, "square").outputs = [nbformat.v4.new_output("stream", text="SECRET")]
    cell(lab, "square").metadata["note"] = "SECRET"
    cell(lab, "why").attachments = {"proof.png": {"image/png": "SECRET"}}
    save(lab, room.source)
    text = room.release("ann").handout_path("ann").read_text()
    assert "assert double(0)" in text
    for secret in ("SECRET", "x + x", "N * N", "double(21)", "model answer", "randrange"):
        assert secret not in text


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("double-test", "HIDDEN TESTS", "HIDDEN TEST", "students would see"),
        ("double", "### END SOLUTION", "", "no end solution"),
        ("parameters", "def draw", "def pick", "must define draw"),
        ("parameters", "rng.randrange(10**9)", "rng", "plain numbers"),
    ],
)
def test_a_faulty_lab_is_not_handed_out(room, name, old, new, cause):
    lab = small_lab()
    cell(lab, name).source = cell(lab, name).source.replace(old, new)
    save(lab, room.source)
    assert cause in room.release("ann", code=2).printed
    assert not (room.course / "handout").exists()


def test_a_refused_roster_writes_nothing(room):
    room.release("ann", "../bob", code=2)
    assert [path.name for path in room.course.iterdir()] == ["source"]


@pytest.mark.parametrize(
    ("content", "cause"), [('{"format": 3}', "newer hmimo-lab"), ("{", "damaged"), (None, "gone")]
)
def test_a_secret_that_cannot_be_read_is_never_replaced(room, content, cause):
    record = room.release("ann").course / "course.json"
    record.unlink()
    if content:
        record.write_text(content)
    assert cause in room.release("bob", code=2).printed
    assert (record.read_text() if record.exists() else None) == content
