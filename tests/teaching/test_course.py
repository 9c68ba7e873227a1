import json

import pytest
from course_files import NOTEBOOKS, ROOT, dead_links

from hmimo_lab.teaching.course import RECORD_NAME, Changes, copy_course, course_source

ONE, TWO = "notebooks/01.ipynb", "notebooks/02.ipynb"


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source/notebooks").mkdir(parents=True)
    (tmp_path / "source" / ONE).write_text("one")
    (tmp_path / "source" / TWO).write_text("two")
    return tmp_path / "source"


@pytest.fixture
def mine(tmp_path, source):
    folder = tmp_path / "mon cours d'été"
    assert copy_course(folder, source) == Changes(added=[ONE, TWO])
    return folder


def test_the_real_course_arrives_whole_and_its_links_work(tmp_path):
    assert course_source() == ROOT
    copy_course(tmp_path, course_source())
    copies = sorted((tmp_path / "notebooks").iterdir())
    assert [path.read_bytes() for path in copies] == [path.read_bytes() for path in NOTEBOOKS]
    assert [link for page in [*copies, *tmp_path.rglob("*.md")] for link in dead_links(page)] == []


def test_a_second_start_changes_nothing(mine, source):
    assert copy_course(mine, source) == Changes()
    assert sorted(path.name for path in mine.iterdir()) == [RECORD_NAME, "notebooks"]


def test_an_edit_is_kept(mine, source):
    (mine / ONE).write_text("my work")
    assert copy_course(mine, source) == Changes(kept=[ONE])
    assert (mine / ONE).read_text() == "my work"


def test_an_update_replaces_only_what_the_learner_never_changed(mine, source):
    (mine / ONE).write_text("my work")
    (source / ONE).write_text("better one")
    (source / TWO).write_text("better two")
    changes = copy_course(mine, source)
    assert (changes.kept, changes.updated) == ([ONE], [TWO])
    contents = [(mine / name).read_text() for name in (ONE, changes.newer[ONE], TWO)]
    assert contents == ["my work", "better one", "better two"]


def test_work_in_the_newer_copy_survives_further_updates(mine, source):
    (mine / ONE).write_text("my work")
    (source / ONE).write_text("second edition")
    second = copy_course(mine, source).newer[ONE]
    (mine / second).write_text("more work")
    assert copy_course(mine, source).newer == {ONE: second}
    (source / ONE).write_text("third edition")
    third = copy_course(mine, source).newer[ONE]
    contents = [(mine / name).read_text() for name in (ONE, second, third)]
    assert contents == ["my work", "more work", "third edition"]


def test_a_newer_copy_that_was_deleted_stays_deleted(mine, source):
    (mine / ONE).write_text("my work")
    (source / ONE).write_text("second edition")
    (mine / copy_course(mine, source).newer[ONE]).unlink()
    assert copy_course(mine, source) == Changes(kept=[ONE])


def test_moving_a_notebook_away_brings_a_fresh_one(mine, source):
    (mine / ONE).rename(mine / "old.ipynb")
    assert copy_course(mine, source) == Changes(added=[ONE])


@pytest.mark.parametrize("damage", [b"", b"[1]", b'{"format": 1}', b"\xff\xfe\x00"])
def test_a_damaged_record_costs_no_work(mine, source, damage):
    (mine / ONE).write_text("my work")
    (mine / RECORD_NAME).write_bytes(damage)
    assert copy_course(mine, source).kept == [ONE]
    assert (mine / ONE).read_text() == "my work"


def test_a_record_of_format_1_is_understood(tmp_path, source):
    # The SHA-256 digest of "abc", from FIPS 180.
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    (tmp_path / "old/notebooks").mkdir(parents=True)
    (tmp_path / "old" / ONE).write_text("abc")
    (tmp_path / "old" / RECORD_NAME).write_text(json.dumps({"format": 1, "files": {ONE: digest}}))
    assert copy_course(tmp_path / "old", source) == Changes(added=[TWO], updated=[ONE])


def test_a_folder_from_a_later_release_is_left_alone(mine, source):
    (mine / RECORD_NAME).write_text('{"format": 2}')
    (source / ONE).write_text("older, in fact")
    with pytest.raises(ValueError, match="newer hmimo-lab"):
        copy_course(mine, source)
    assert (mine / ONE).read_text() == "one"


def test_nothing_is_written_through_a_link(mine, source, tmp_path):
    (mine / ONE).rename(tmp_path / "elsewhere")
    (mine / ONE).symlink_to(tmp_path / "elsewhere")
    (source / ONE).write_text("better one")
    assert copy_course(mine, source).kept == [ONE]
    assert (mine / ONE).is_symlink()
    assert (tmp_path / "elsewhere").read_text() == "one"


def test_unusable_folders_are_refused(source):
    with pytest.raises(ValueError, match="holds the originals"):
        copy_course(source, source)
    with pytest.raises(ValueError, match="is a file"):
        copy_course(source / ONE, source)
