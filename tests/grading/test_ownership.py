import pytest
from grading.classroom import save

from hmimo_lab.grading.ownership import find_owner
from hmimo_lab.grading.students import ClassList, Student

# Most of these ids also turn up by chance in somebody else's path.
NAMES = {
    "sbeta": "Student Beta",
    "beta": "Bea Tan",
    "1002": "Tim Clock",
    "2026": "Yael Year",
    "500001": "Fay File",
    "817": "Moe Dell",
    "5001": "Bri Space",
    "ann": "Ann Lee",
    "ann-marie": "Mary Ann Lee",
    "0042": "Peña, José",
    "2": "Two Short",
    "wei1": "Wei Li",
    "wei2": "Li Wei",
    "a_b": "",
}
ALIASES = {
    "wei1": ["3301", "Participant-71"],
    "wei2": ["3302", "w2@example.org"],
    "ann": ["Canvas-3105"],
}
STUDENTS = ClassList((s, Student(name, [s, *ALIASES.get(s, [])])) for s, name in NAMES.items())


@pytest.mark.parametrize("is_stamped", [True, False])
@pytest.mark.parametrize(
    ("path", "student"),
    [
        ("ann/lab9.ipynb", "ann"),
        ("submitted/ann/lab9/lab9.ipynb", "ann"),
        ("Lab9_ANN_final (2).ipynb", "ann"),
        ("lab9-ann-marie.ipynb", "ann-marie"),
        ("Mary Ann Lee.ipynb", "ann-marie"),
        ("42.ipynb", "0042"),
        ("lab9_0042_3_final.ipynb", "0042"),
        ("lab_9_0042_final.ipynb", "0042"),
        ("smithannie_3105_1002_lab9.ipynb", "ann"),
        ("2/lab9.ipynb", "2"),
        ("2026-11-03/ann.ipynb", "ann"),
        ("Student Beta lab9.ipynb", "sbeta"),
        ("w2@example.org/lab9.ipynb", "wei2"),
        ("5001-77 - Student Beta - Nov 3, 2026 1002 PM/lab1.ipynb", "sbeta"),
        ("5001-817 - sbeta Student Beta - Nov 3, 2026 1002 PM - lab1.ipynb", "sbeta"),
        ("5001-77 - Student Beta - 3. Mai 2026 1002/lab1.ipynb", "sbeta"),
        ("betastudent_3102_500001_lab1.ipynb", "sbeta"),
        ("betastudent_LATE_1002_500001_with ann.ipynb", "sbeta"),
        ("penajose_LATE_55_66_lab9.ipynb.json", "0042"),
        ("liwei_3302_500001_lab9.ipynb", "wei2"),
        ("Student Beta_817_assignsubmission_file/2.ipynb", "sbeta"),
        ("Student Beta_817_assignsubmission_file_1002.ipynb", "sbeta"),
        ("José Peña_817_assignsubmission_file_/lab9.ipynb", "0042"),
        ("Wei Li_71_assignsubmission_file/lab9.ipynb", "wei1"),
        ("Participant_71_assignsubmission_file/lab9.ipynb", "wei1"),
        ("Lab 1002_sbeta_attempt_2026-11-03-22-02-11_ann.ipynb", "sbeta"),
        ("Lab_2_a_b_poging_2026-11-03-22-02-11_lab9.ipynb", "a_b"),
    ],
)
def test_a_path_names_its_owner_beyond_doubt(path, student, is_stamped):
    assert find_owner(path, student * is_stamped, STUDENTS)[:2] == ([student], "")


@pytest.mark.parametrize(
    ("path", "stamp", "student", "doubt"),
    [
        ("Untitled.ipynb", "0042", "0042", ""),
        ("Student Q. Beta_9_assignsubmission_file/a.ipynb", "sbeta", "sbeta", ""),
        (
            "Joanne Leeds_9_assignsubmission_file/a.ipynb",
            "ann",
            "ann",
            "Moodle names 'Joanne Leeds'",
        ),
        ("Ann Lee_9_assignsubmission_file/a.ipynb", "ann-marie", "ann-marie", "the path names ann"),
        ("ann.ipynb", "0042", "ann", "the notebook was handed to 0042"),
        ("ann.ipynb", "last-year", "ann", "the notebook was handed to last-year"),
        ("leeann_7_8_0042.ipynb", "0042", "ann", "the notebook was handed to 0042"),
        ("2026/Student Beta/lab9.ipynb", "sbeta", "sbeta", "the path names 2026"),
        ("Student Beta 1002.ipynb", "sbeta", "sbeta", "the path names 1002"),
        ("ann_and_0042.ipynb", "ann", "ann", "the path names 0042"),
        ("Wei Li_99_assignsubmission_file/a.ipynb", "wei2", "wei2", "the path names wei1"),
        (
            "Not Enrolled_9_assignsubmission_file/a.ipynb",
            "ann",
            "ann",
            "Moodle names 'Not Enrolled'",
        ),
    ],
)
def test_clues_that_disagree_are_weighed_and_reported(path, stamp, student, doubt):
    owner = find_owner(path, stamp, STUDENTS)
    assert (owner.students, owner.doubt) == ([student], doubt)


@pytest.mark.parametrize(
    ("path", "students"),
    [
        ("joanna-2.ipynb", []),
        ("ann_and_0042.ipynb", ["ann", "0042"]),
        ("5001-77 - Not Enrolled - Nov 3, 2026 1002 PM/lab1.ipynb", []),
    ],
)
def test_no_clue_or_a_tie_gives_no_owner(path, students):
    assert find_owner(path, "", STUDENTS).students == students


@pytest.mark.usefixtures("no_kernel")
@pytest.mark.parametrize("given", ["ann", "ann/lab9", "ann/lab9/work.ipynb"])
def test_one_students_folder_counts_as_part_of_the_path(room, given):
    room.release("ann", "bob")
    save(room.solved("bob"), room.inbox / "ann/lab9/work.ipynb")
    rows = room.grade(room.inbox / given)
    assert "owner in doubt" in rows["ann"]["status"]
    assert "handed to bob" in rows["ann"]["notes"]
    assert rows["bob"]["status"] == "missing"
    assert "bob" not in room.feedback("ann").read_text("utf-8")


@pytest.mark.usefixtures("no_kernel")
def test_a_chance_number_does_not_displace_a_students_own_work(room):
    room.release("2026", "bob")
    save(room.solved("2026"), room.inbox / "2026.ipynb", 1)
    save(room.solved("bob"), room.inbox / "lab9_2026.ipynb", 2)
    row = room.grade(room.inbox)["2026"]
    assert (row["file"], row["status"]) == ("2026.ipynb", "double submission")


@pytest.mark.usefixtures("no_kernel")
def test_two_uploaders_whom_the_roster_does_not_know_cannot_both_be_one_student(room):
    room.release("1001", "1002")
    for day, user in ((1, "ann"), (2, "bob")):
        name = f"Lab 9_{user}_attempt_2026-11-0{day}-22-02-11_lab9.ipynb"
        row = room.grade(room.download({name: room.solved("1001", why=user)}))["1001"]
    assert row["status"] == "owner in doubt"
    assert "from bob and from ann" in row["notes"]
