import re
import subprocess
import sys

import pytest
from course_files import ROOT
from grading.classroom import Classroom

from hmimo_lab.cli import main
from hmimo_lab.grading.status import Status


def test_list_shows_the_five_labs_and_a_courses_own(capsys, tmp_path):
    def listed(*arguments):
        assert main(["labs", "list", *arguments]) == 0
        return re.findall(r"^(\d)  (.+?) +(\d+) +(\d+)$", capsys.readouterr().out, re.MULTILINE)

    assert [row[0] for row in listed()] == list("12345")
    assert listed("--course", str(Classroom(tmp_path).course))[5:] == [("9", "Doubling", "5", "5")]


@pytest.mark.slow
def test_without_the_extra_list_works_and_the_rest_say_what_to_install(tmp_path):
    script = """
import sys
sys.modules.update(nbgrader=None, openpyxl=None)
from hmimo_lab.cli import main
commands = "list", "release 1 --roster r --course c", "grade 1 s --course c", "export 1 --course c"
print([main(["labs", *command.split()]) for command in commands])"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.decode().splitlines()[-1] == "[0, 2, 2, 2]"
    assert done.stderr.count(b"-m pip install nbgrader openpyxl") == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (
            "release 6 --roster roster.csv --course course",
            "no lab 6; the labs are 1, 2, 3, 4, 5, 9",
        ),
        ("release 1 --roster nowhere.csv --course course", "nowhere.csv is not there"),
        ("release 1 --roster roster.csv --course roster.csv", "is a file"),
        ("release 1 --roster roster.csv --course course --encoding x", "--encoding must"),
        ("grade 1 empty --course course", "lab 1 has not been released"),
        ("grade 9 empty --course empty", "not a course folder"),
        ("grade 9 nowhere --course course", "nowhere is not there"),
        ("grade 9 empty --course course", "holds no files"),
        ("grade 9 broken.zip --course course", "not a readable zip"),
        ("withdraw 9 bob --course course", "no student with the id 'bob'"),
        ("withdraw 9 ann --course course", "ann has no submission"),
        ("withdraw 9 ann --undo --course course", "nothing was withdrawn"),
        ("export 1 --course course", "lab 1 has not been released"),
        ("export 9 --course course --column name", "--column must name a column of grades"),
        ("grade 9 --course course --timeout 0", "--timeout must be greater than 0"),
        ("grade 9 --course course --memory nan", "--memory must be finite"),
        ("grade 9 --course course --jobs 0", "--jobs must be at least 1"),
    ],
)
def test_unusable_input_is_named(command, cause, capsys, tmp_path, monkeypatch):
    Classroom(tmp_path).release("ann")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    (tmp_path / "broken.zip").write_text("PK")
    assert main(["labs", *command.split()]) == 2
    assert cause in capsys.readouterr().err


def test_the_guide_explains_exactly_the_statuses_that_there_are():
    section = (ROOT / "docs/instructors.md").read_text("utf-8").split("## Statuses")[1]
    explained = re.findall(r"^\| `(.+?)` \|", section.split("\n## ")[0], re.MULTILINE)
    assert sorted(explained) == sorted(Status)
