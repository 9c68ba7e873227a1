"""The project as a stranger gets it: in a new environment, far from the checkout."""

import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from course_files import NOTEBOOKS, ROOT, dead_links

pytestmark = pytest.mark.install

PINS = "" if os.environ.get("INSTALL_NEWEST") else (ROOT / "constraints.txt").as_uri()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed") / "mes études à l'école"
    folder.mkdir()
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    inherited = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "VIRTUAL_ENV")}
    environment = inherited | {
        "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}",
        "PIP_CONSTRAINT": PINS,
        "JUPYTER_PREFER_ENV_PATH": "1",
    }

    def run(*command, code=0, **variables):
        done = subprocess.run(
            command, cwd=folder, env=environment | variables, capture_output=True, timeout=1200
        )
        assert done.returncode == code, (done.stdout + done.stderr).decode(errors="replace")[-3000:]
        return (done.stderr if code else done.stdout).decode(errors="replace")

    if os.environ.get("INSTALL_FROM") == "git":
        source = f"git+{ROOT.as_uri()}"
    else:
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", "wheel", ROOT)
        (source,) = folder.glob("wheel/*.whl")
    run(os.environ.get("INSTALL_PYTHON", sys.executable), "-m", "venv", "env")
    run(scripts / "python", "-m", "pip", "install", source)
    assert "école" in run("python", "-c", "import hmimo_lab; print(hmimo_lab.__file__)")
    run("hmimo-lab", "start", "mon cours", "--no-launch")
    yield SimpleNamespace(folder=folder, course=folder / "mon cours", run=run)
    shutil.rmtree(folder)


def test_start_lays_out_the_whole_course_with_working_links_and_no_lab_solutions(home):
    pages = [*home.course.rglob("*.ipynb"), *home.course.rglob("*.md")]
    wanted = [*NOTEBOOKS, *ROOT.glob("theory/*.md"), *ROOT.glob("docs/*.md")]
    assert {p.relative_to(home.course) for p in pages} == {p.relative_to(ROOT) for p in wanted}
    assert [link for page in pages for link in dead_links(page)] == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_runs(home, path):
    copy = home.course / "notebooks" / path.name
    home.run("jupyter", "execute", "--output", "executed", copy)
    cells = json.loads(copy.with_name("executed.ipynb").read_bytes())["cells"]
    assert [o for cell in cells for o in cell.get("outputs", []) if o.get("name") == "stderr"] == []


def test_verify(home):
    claims = json.loads(home.run("hmimo-lab", "verify", "--json"))["claims"]
    assert len(claims) > 100
    assert all(claim["verdict"] == claim["expected"] for claim in claims)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["plan", "2x2"], "43"),
        (["check", "(2M)!/M!^2 ≤ 4^M", "--for", "M=1.."], "holds (symbolic)"),
        (["verify", "small-threshold-printed", "--html", "rapport é.html"], "Refuted, as expected"),
        (["labs", "list"], "Referee"),
    ],
)
def test_commands_survive_a_pipe_that_is_not_utf8(home, arguments, expected, encoding):
    assert expected in home.run("hmimo-lab", *arguments, PYTHONIOENCODING=encoding)


def test_labs_name_the_missing_extra_and_then_work(home):
    (home.folder / "classe.csv").write_text("id,name\n007,Zoé\n", encoding="utf-8")
    release = ("hmimo-lab", "labs", "release", "1", "--roster", "classe.csv", "--course", "notes")
    advice = home.run(*release, code=2).splitlines()[-1]
    home.run(*shlex.split(advice))

    home.run(*release)
    solved = home.folder / "rendus" / "007"
    solved.mkdir(parents=True)
    shutil.copy(home.folder / "notes/source/lab1/lab1.ipynb", solved)
    home.run("hmimo-lab", "labs", "grade", "1", "rendus", "--course", "notes")
    with (home.folder / "notes/grades/lab1.csv").open(encoding="utf-8-sig") as table:
        (row,) = csv.DictReader(table)
    assert (row["id"], row["name"]) == ("007", "Zoé")
    assert float(row["automatic"]) > 0
