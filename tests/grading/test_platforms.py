"""From a platform's gradebook to the file that goes back to it."""

import csv
import io
import zipfile

import openpyxl
import pytest
from grading.classroom import read_csv

from hmimo_lab.grading.roster import read_roster

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Lab 91 (500),Lab 9 (501),Lab 9 Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,20.00,10.00,(read only)
"Lée, Ann",3101,0501,alee,Antennas,17,,85
"Ray, Bob",3102,,bray,Antennas,EX,,
"Student, Test",3999,,5d41a0c2be7f44c09a31,Antennas,,,
"""
MOODLE = """\
"First name","Last name","ID number","Email address","Quiz: One (Real)","Assignment: Lab 9 (Real)",\
"Assignment: Lab 9 (Feedback)","Last downloaded from this course"
Ann,Lée,,ann@example.org,7.00,-,,1790000000
Bob,Ray,77,bob@example.org,-,-,,1790000000
"""
WORKSHEET = """\
Identifier,"Full name","Email address",Grade,"Maximum Grade","Last modified (grade)"
"Participant 7001","Ann Lée",ann@example.org,,10.00,-
"Participant 7002","Bob Ray",bob@example.org,,10.00,-
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,Lab 9 Points Grade <Numeric MaxPoints:10>,\
Lab 9 Scheme Symbol,End-of-Line Indicator
#0501,#alee,Lée,Ann,,,#
#0502,#bray,Ray,Bob,,,#
"""
BLACKBOARD = """\
"Last Name","First Name","Username","Student ID","Last Access","Lab9 [Total Pts: 10 Score] |88001"
"Lée","Ann","alee","","",""
"Ray","Bob","bray","","",""
"Roe_PreviewUser","Pat","proe_previewuser","","",""
"""
# The roster; its column of ids; the ids; the rows skipped; and the file to import.
CASES = {
    "Canvas": (CANVAS, "ID", ["3101", "3102"], 3, """\
Student,ID,SIS User ID,SIS Login ID,Section,Lab 9 (501)
    Points Possible,,,,,10
"Lée, Ann",3101,0501,alee,Antennas,8.5
"Ray, Bob",3102,,bray,Antennas,
"""),
    "Moodle": (MOODLE, "Email address", ["ann@example.org", "bob@example.org"], 0, """\
First name,Last name,ID number,Email address,Assignment: Lab 9 (Real),\
Last downloaded from this course
Ann,Lée,,ann@example.org,8.5,1790000000
Bob,Ray,77,bob@example.org,,1790000000
"""),
    "worksheet": (WORKSHEET, "Email address", ["ann@example.org", "bob@example.org"], 0, """\
Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade)
Participant 7001,Ann Lée,ann@example.org,8.5,10.00,-
Participant 7002,Bob Ray,bob@example.org,,10.00,-
"""),
    "Brightspace": (BRIGHTSPACE, "OrgDefinedId", ["0501", "0502"], 0, """\
OrgDefinedId,Username,Lab 9 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator
#0501,#alee,8.5,#
#0502,#bray,,#
"""),
    "Blackboard": (BLACKBOARD, "Username", ["alee", "bray"], 1, """\
"Last Name","First Name","Username","Student ID","Last Access","Lab9 [Total Pts: 10 Score] |88001"
"Lée","Ann","alee","","","8.5"
"Ray","Bob","bray","","",""
"""),
}  # fmt: skip


def resaved(text, form):
    rows = list(csv.reader(io.StringIO(text)))
    stream = io.BytesIO()
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(stream)
        return stream.getvalue()
    delimiter, encoding = form
    with io.TextIOWrapper(stream, encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
        file.flush()
        return stream.getvalue()


def marked(room, *students):
    """The first has 8.5 points, and the answers of the others await marks."""
    room.grade(room.download({f"{each}.ipynb": room.solved(each) for each in students}))
    text = room.marks.read_text("utf-8-sig")
    room.marks.write_text(text.replace("why,5,,", "why,5,3.5,", 1), "utf-8")
    return room


def exported(room, *options):
    assert room.run("export", *options) == 0, room.printed
    return (room.course / "export/lab9-grades.csv").read_text("utf-8")


pytestmark = pytest.mark.usefixtures("no_kernel")


@pytest.mark.parametrize(
    "form", [None, (",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16"), "xlsx"], ids=str
)
@pytest.mark.parametrize("platform", CASES)
def test_a_gradebook_goes_there_and_back_however_it_was_saved(room, platform, form):
    roster, column, students, skipped, expected = CASES[platform]
    room.release_file(resaved(roster, form) if form else roster)
    assert f"ids from the column {column!r}" in room.printed
    assert room.printed.count("skipped line") == skipped
    assert sorted(path.name for path in (room.course / "handout").iterdir()) == students
    assert exported(marked(room, *students)) == expected
    assert f"left empty: 1\n  {students[1]}: 1 answer to mark" in room.printed
    assert "warning" not in room.printed


@pytest.mark.parametrize("platform", ["Canvas", "Moodle", "Brightspace", "Blackboard"])
def test_columns_that_were_moved_or_retyped_go_back_as_the_platform_wants_them(room, platform):
    roster, _, students, _, expected = CASES[platform]
    header, *rows = (row[::-1] for row in csv.reader(io.StringIO(roster)))
    stream = io.StringIO()
    csv.writer(stream).writerows([[h if "9" in h else h.upper() for h in header], *rows])
    assert exported(marked(room.release_file(stream.getvalue()), *students)) == expected


@pytest.mark.parametrize(
    ("platform", "header"),
    [
        ("Canvas", "Section,Lab 9\n    Points Possible,,,,,10\n"),
        ("Moodle", "Email address,Lab 9,Last downloaded"),
        ("Brightspace", "Username,Lab 9 Points Grade,End-of-Line"),
        ("Blackboard", '"Last Access","Lab 9"\n'),
    ],
)
def test_a_lab_with_no_column_gets_a_new_one_and_no_other_is_touched(room, platform, header):
    roster, _, students, *_ = CASES[platform]
    room.release_file(roster.replace("Lab 9 ", "Homework 9 ").replace("Lab9", "Lab 19"))
    assert header in exported(marked(room, *students))
    assert "the new column" in room.printed


def test_an_unclear_column_must_be_named_and_other_full_marks_are_reported(room):
    marked(room.release_file(CANVAS.replace("Lab 91", "Lab 9: report")), "3101")
    assert room.run("export") == 2
    assert "name one with --column" in room.printed
    assert "Possible,,,,,20\n" in exported(room, "--column", "lab 9 report")
    assert "out of 20, and the totals are out of 10" in room.printed


def test_a_plain_roster_keeps_its_columns_and_its_form_and_takes_in_a_late_student(room):
    room.release_file("Group;Username;Name\nA;ann;=Ann\nB;bob;Bob\n").release("cy,Cy")
    lines = exported(marked(room, "ann")).splitlines()
    assert lines == ["\ufeffGroup;Username;Name;Lab 9", "A;ann;'=Ann;8,5", "B;bob;Bob;", ";cy;Cy;"]


def test_a_student_whom_the_platforms_roster_lacks_is_reported_until_a_newer_one_is_given(room):
    marked(room.release_file(CANVAS).release("3103,Cy Late"), "3103")
    assert "3103" not in exported(room)
    assert "the roster lacks them" in room.printed
    (room.folder / "new.csv").write_text(CANVAS + '"Late, Cy",3103,,cy,Antennas,,,\n')
    assert "cy,Antennas,8.5" in exported(room, "--roster", room.folder / "new.csv")


def test_a_mark_for_an_earlier_answer_is_not_exported(room):
    marked(room.release_file(BRIGHTSPACE), "0501")
    room.grade(room.hand_in("0501", room.solved("0501", why="Better.")))
    assert "#0501,#alee,,#" in exported(room)
    assert "0501: changed since marking" in room.printed


def test_an_edited_export_is_kept(room):
    exported(room.release("ann"))
    (room.course / "export/lab9-grades.csv").write_text("with a bonus")
    exported(room)
    assert [path.read_text() for path in room.course.glob("export/earlier/*")] == ["with a bonus"]


def test_each_page_in_the_zip_is_named_as_its_upload_was(room):
    room.release("ann,Ann Lee", "bob,Bob Ray", "cy,Cy Day", "dee")
    names = {
        "ann": "leeann_LATE_3101_9001_",
        "bob": "Bob Ray_817_assignsubmission_file/",
        "cy": "5001-77 - Cy Day - Nov 3, 2026 1002 PM/",
    }
    room.grade(room.download({f"all/{names[each]}a.ipynb": room.solved(each) for each in names}))
    exported(room)
    with zipfile.ZipFile(room.course / "export/lab9-feedback.zip") as archive:
        pages = {name: archive.read(name) for name in archive.namelist()}
    files = {each: f"{start}lab9-feedback-{each}.html" for each, start in names.items()}
    files["dee"] = "dee/lab9.html"
    assert pages == {name: room.feedback(each).read_bytes() for each, name in files.items()}


def test_a_column_that_fills_up_later_does_not_enrol_the_class_twice(room):
    room.release_file(MOODLE)
    assert "passed over the column 'ID number': empty in 1 of 2 rows" in room.printed
    room.release_file(MOODLE.replace("Lée,,", "Lée,76,")).release_file("id\n77\n")
    assert "line 2 goes by the id bob@example.org" in room.printed
    assert len(read_csv(room.course / "grades/lab9-key.csv")) == 2


def test_a_real_student_called_test_is_not_skipped(tmp_path):
    (tmp_path / "class.csv").write_text(CANVAS.replace(",,5d41a0c2be7f44c09a31", ",0503,tstudent"))
    assert list(read_roster(tmp_path / "class.csv").names) == ["3101", "3102", "3999"]


def test_a_worksheet_for_blind_marking_has_only_its_participants(room):
    room.release_file("Identifier,Grade,Maximum Grade\nParticipant 71,,10\n")
    notebook = room.solved("Participant-71")
    rows = room.grade(room.download({"Participant_71_assignsubmission_file/a.ipynb": notebook}))
    assert rows["Participant-71"]["status"] == "awaiting marks"


def test_a_column_with_a_similar_name_is_never_taken_for_the_labs(room):
    marked(room.release_file(CANVAS.replace("Lab 9 (", "Pre-lab 9 quiz (")), "3101")
    assert room.run("export") == 2
    assert "'Pre-lab 9 quiz (501)' is lab 9" in room.printed
    assert "Section,Lab 9\n" in exported(room, "--column", "Lab 9")


def test_a_newcomer_whose_number_is_anothers_old_one_is_a_student_of_their_own(room):
    room.release_file(CANVAS).release_file(CANVAS + '"Late, Zed",501,0777,zed,Antennas,,,\n')
    names = {row["id"]: row["name"] for row in read_csv(room.course / "grades/lab9-key.csv")}
    assert names == {"3101": "Lée, Ann", "3102": "Ray, Bob", "501": "Late, Zed"}


def test_an_id_that_passes_to_another_name_is_reported(room):
    room.release("1,Ann Lee", "2,Cy Day").release("1,Ann M. Lee", "2,Bob Ray")
    assert room.printed.count("warning") == 1
    assert "the id 2 was Cy Day's and is now Bob Ray's" in room.printed


def test_a_gradebook_with_a_guest_fits_a_class_that_was_released_by_other_ids(room):
    marked(room.release("0501,Ann Lée"), "0501")
    (room.folder / "new.csv").write_text(CANVAS)
    assert "0501,alee,Antennas,8.5" in exported(room, "--roster", room.folder / "new.csv")
    assert "3102: was not given this lab" in room.printed


def test_a_workbook_of_ones_own_keeps_its_numbers(room):
    room.release_file(resaved("id,Bonus\n007,-2.5\n", "xlsx"))
    assert marked(room, "007").run("export") == 0
    sheet = openpyxl.load_workbook(room.course / "export/lab9-grades.xlsx").active
    assert list(sheet.values) == [("id", "Bonus", "Lab 9"), ("007", -2.5, 8.5)]
