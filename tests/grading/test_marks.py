import re
import stat
import zipfile

import openpyxl
import pytest
from grading.classroom import read_csv, zipped


@pytest.fixture
def room(room, no_kernel):
    """Graded once."""
    room.release("007,Zoë", "bob", "late")
    room.hand_in("007")
    room.hand_in("bob")
    room.grade(room.inbox)
    return room


def test_marks_and_comments_survive_regrading_and_a_late_student(room):
    room.enter("Zoë,why,5,,", "Zoë,why,5,3.5,=good <b>")
    room.enter("bob,,why,5,,", "bob,,why,5,0,")
    room.hand_in("late")
    room.grade(room.inbox, "--again")
    rows = room.grade()
    assert [(row["status"], row["total"]) for row in rows.values()] == [
        ("graded", "8.5"),
        ("graded", "5"),
        ("awaiting marks", ""),
    ]
    assert [row["mark"] for row in read_csv(room.marks)] == ["3.5", "0", ""]
    assert ">=good &lt;b&gt;<" in room.feedback("007").read_text("utf-8")


def test_a_sheet_saved_by_a_european_excel_is_read_and_keeps_added_columns(room):
    sheet = "ID;Question;Mark;Comment;Marker\r\n7;why;2,5;Très bien;KL\r\n"
    room.marks.write_bytes(sheet.encode("cp1252"))
    assert room.grade()["007"]["total"] == "7.5"
    header, first, _ = room.marks.read_text("utf-8-sig").splitlines()
    assert header.endswith(";Marker")
    assert first.startswith("007;Zoë;why;5;2,5;Très bien;")
    assert first.endswith(";KL")


def test_a_sheet_saved_as_a_workbook_takes_over(room):
    book = openpyxl.Workbook()
    for row in (["id", "question", "mark"], [7, "why", 4.25]):
        book.active.append(row)
    book.save(room.marks.with_suffix(".xlsx"))
    room.grade()
    assert room.grade()["007"]["total"] == "9.25"
    assert "marks are read from" in room.printed


def test_a_long_id_is_kept_from_becoming_a_rounded_number(room):
    room.release("520021910001").hand_in("520021910001")
    room.grade(room.inbox)
    room.enter("'520021910001,,why,5,", "'520021910001,,why,5,4")
    assert room.grade()["520021910001"]["total"] == "9"


def test_an_added_row_overrides_a_test(room):
    room.enter("bob,,why,5,,", "bob,,square-test,,1\nbob,,why,5,5,")
    assert room.grade()["bob"]["total"] == "8"


def test_a_mark_for_an_earlier_answer_is_kept_and_flagged_until_confirmed(room):
    room.enter("bob,,why,5,,", "bob,,why,5,2,")
    room.hand_in("bob", room.solved("bob", why="A better answer."))
    row = room.grade(room.inbox)["bob"]
    assert (row["status"], row["total"]) == ("changed since marking", "7")
    room.enter("better answer.," + read_csv(room.marks)[1]["answer version"], "better answer.,")
    assert room.grade()["bob"]["status"] == "graded"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("bob,,why,5,6,", "from 0 to 5, got '6'"),
        ("bob,,why,5,-1,", "from 0 to 5"),
        ("bob,,why,5,nan,", "from 0 to 5"),
        ("bob,,why,5,03-May,", "from 0 to 5"),
        ("rob,,why,5,1,", "no student with the id 'rob'"),
        ("bob,,how,5,1,", "no question 'how'"),
        ("007,,why,5,1,", "a second row"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_rewritten(room, row, cause):
    room.enter("bob,,why,5,,", row)
    before = room.marks.read_bytes(), room.table.read_bytes()
    assert room.run("grade") == 2
    assert "lab9-marks.csv, line 3: " in room.printed
    assert cause in room.printed
    assert (room.marks.read_bytes(), room.table.read_bytes()) == before


def test_marks_typed_into_the_grade_table_are_not_destroyed(room):
    room.grade()
    assert "edited" not in room.printed
    room.table.write_text("an evening's marking")
    room.grade()
    assert "had been edited" in room.printed
    (copy,) = room.course.glob("grades/earlier/*")
    assert copy.read_text() == "an evening's marking"


@pytest.mark.parametrize("is_taken_in_first", [True, False])
def test_an_override_is_flagged_when_the_student_resubmits(room, is_taken_in_first):
    room.enter("bob,,why,5,,", "bob,,square-test,,1\nlate,,why,,0\nbob,,why,5,5,")
    if is_taken_in_first:
        assert room.grade(room.inbox, "--again")["bob"]["status"] == "graded"
    room.hand_in("bob", room.solved("bob", square="square = N**2"))
    room.hand_in("late")
    rows = room.grade(room.inbox)
    assert [rows[each]["status"] for each in ("bob", "late")] == ["changed since marking"] * 2
    assert (rows["bob"]["total"], rows["bob"]["notes"].split()[3]) == ("8", "square-test")


def test_a_sheet_in_windows_1252_may_be_full_of_maths(room):
    room.enter("Zoë,why,5,,,The model answer.", "Zoë,why,5,4,2×3 ± x²y at 5°C,a³b ÀÉÎÕ")
    room.marks.write_bytes(room.marks.read_text("utf-8-sig").encode("cp1252"))
    assert room.grade()["007"]["total"] == "9"
    assert "2×3 ± x²y at 5°C" in room.feedback("007").read_text("utf-8")


def test_comments_in_another_script_are_not_garbled(room):
    room.marks.write_bytes("id,question,mark,comment\nbob,why,4,Хорошо\n".encode("cp1251"))
    assert room.run("grade") == 2
    room.grade("--encoding", "cp1251")
    assert "Хорошо" in room.feedback("bob").read_text("utf-8")


def workbook(room, path):
    book = openpyxl.Workbook()
    for row in (["Lab 9"], ["Question", "Id", "Mark", "Twice"], ["why", "bob", 4, "=2*C3"]):
        book.active.append(row)
    book.active.column_dimensions["D"].width = 33
    book.create_sheet("Rubric")["A1"] = "=Sheet!C3"
    book.save(path)
    room.marks.unlink()
    return book


def test_a_workbook_keeps_its_other_sheets_its_formulas_its_link_and_its_mode(room):
    shared, link = room.folder / "shared.xlsx", room.marks.with_suffix(".xlsx")
    workbook(room, shared)
    shared.chmod(0o660)
    link.symlink_to(shared)
    room.hand_in("late", room.solved("late", why="=1+1"))
    assert room.grade(room.inbox)["bob"]["total"] == "9"
    assert (link.is_symlink(), stat.S_IMODE(shared.stat().st_mode)) == (True, 0o660)
    sheet, rubric = openpyxl.load_workbook(shared).worksheets
    assert (sheet["A1"].value, sheet["D3"].value, rubric["A1"].value) == (
        "Lab 9",
        "=2*C3",
        "=Sheet!C3",
    )
    assert sheet.column_dimensions["D"].width == 33
    assert [cell.value for cell in sheet["B"][2:]] == ["bob", "007", "late"]
    assert (sheet["H5"].value, sheet["H5"].data_type) == ("=1+1", "s")
    before = shared.read_bytes()
    room.grade(room.inbox)
    assert shared.read_bytes() == before


def test_a_mark_that_is_a_formula_stays_one_and_keeps_its_value(room):
    path = room.marks.with_suffix(".xlsx")
    book = workbook(room, path)
    book.active["C3"] = "=2+1.5"
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert room.grade()["bob"]["total"] == ""
    assert "C3 show no value" in room.printed

    # A spreadsheet saves the value beside the formula.
    name = "xl/worksheets/sheet1.xml"
    parts[name] = re.sub(rb"(2\+1.5</f>)(<v ?/>|<v></v>)", rb"\1<v>3.5</v>", parts[name])
    path.write_bytes(zipped(parts))
    assert room.grade()["bob"]["total"] == "8.5"
    room.hand_in("late")
    assert room.grade(room.inbox)["bob"]["total"] == room.grade()["bob"]["total"] == "8.5"
    assert openpyxl.load_workbook(path).active["C3"].value == "=2+1.5"


def test_a_percentage_is_not_taken_for_points_and_merged_cells_do_no_harm(room):
    path = room.marks.with_suffix(".xlsx")
    book = workbook(room, path)
    book.active.merge_cells("C4:H5")
    book.save(path)
    assert room.grade()["bob"]["total"] == "9"
    book.active["C3"], book.active["C3"].number_format = 0.8, "0%"
    book.save(path)
    assert room.run("grade") == 2
    assert "got '80%'" in room.printed


def test_a_second_column_of_comments_is_not_shown_to_the_student(room):
    room.marks.write_text("id,question,mark,comment,Comment\nbob,why,4,Good,Copied?\n")
    assert room.run("grade") == 2
    assert "two columns called 'comment'" in room.printed


def test_a_sheet_that_has_gone_is_missed(room):
    room.enter("bob,,why,5,,", "bob,,why,5,4,")
    room.grade()
    room.marks.unlink()
    assert room.run("grade") == 2
    assert "it held 1 of your marks" in room.printed
    room.marks.write_text("id,question,mark")
    assert room.grade()["bob"]["status"] == "awaiting marks"
