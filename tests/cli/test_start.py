import os
import subprocess
import sys
from pathlib import Path

import pytest

from hmimo_lab.cli import main, start
from hmimo_lab.teaching.course import FIRST_NOTEBOOK
from hmimo_lab.teaching.launcher import lab_arguments


def test_a_second_start_says_what_was_kept_and_what_is_newer(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["start", "--no-launch"]) == 0
    mine = tmp_path / "hmimo-course" / FIRST_NOTEBOOK
    mine.write_text("my work")
    main(["start", "--no-launch"])
    assert (
        f"kept your {FIRST_NOTEBOOK}\n  nothing in the course is newer" in capsys.readouterr().out
    )

    (tmp_path / "next/notebooks").mkdir(parents=True)
    (tmp_path / "next" / FIRST_NOTEBOOK).write_text("next edition")
    monkeypatch.setattr(start, "course_source", lambda: tmp_path / "next")
    main(["start", "--no-launch"])
    assert "newer version, now beside it as notebooks/00-start-here.new-" in capsys.readouterr().out
    assert mine.read_text() == "my work"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["taken"], "is a file"), (["taken/below"], "taken"), (["--port", "70000"], "at most 65535")],
)
def test_unusable_input_exits_with_2(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("taken").write_text("mine")
    assert main(["start", "--no-launch", *arguments]) == 2
    assert cause in capsys.readouterr().err
    assert os.listdir() == ["taken"]


def test_output_survives_an_ascii_terminal(tmp_path):
    result = subprocess.run(
        [sys.executable, "-m", "hmimo_lab", "start", tmp_path / "été λ", "--no-launch"],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert b"ete lambda" in result.stdout


@pytest.mark.parametrize(("user", "display"), [(0, ""), (1000, ":0")])
def test_lab_is_told_about_root_and_a_missing_display(monkeypatch, user, display):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.setenv(name, display)
    arguments = lab_arguments(Path())
    assert "--ip=127.0.0.1" in arguments
    assert ("--allow-root" in arguments) == (user == 0)
    assert ("--no-browser" in arguments) == (not display)
