"""One class in which everything goes wrong, graded once in real kernels."""

import contextlib
import copy
import json
import signal
import subprocess
import sys
import time

import openpyxl
import psutil
import pytest
from grading.classroom import Classroom, cell, insert_after, read_csv, save, small_lab
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hmimo_lab.grading import scoring

pytestmark = pytest.mark.slow

SPIN = "def double(x):\n    while True: print(x)"
DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
# It stops by itself at 0.6 GiB, even if the guard fails.
HOG = "import time\nheld = [b'x' * 2**26 for _ in range(10)]\ntime.sleep(3)"
MARKUP = "</pre></div><script>alert(1)</script><img src=x>"
SHOW_MARKUP = f"""
from IPython.display import HTML, display
display(HTML({MARKUP!r}), {MARKUP!r})
display({{"image/png": '">' + {MARKUP!r}}}, raw=True)
def double(x): raise ValueError({MARKUP!r})"""
ANSWERS = {
    "honest": {},
    "wrong": {"double": "def double(x): return x * x"},
    "loop": {"double": SPIN},
    "deaf": {"double": DEAF},
    "hog": {"square": HOG},
    "greedy": {"square": "raise MemoryError"},
    "crash": {"double": "import os\ndef double(x): os._exit(1)"},
    "importer": {"square": "import a_package_of_my_own\nsquare = N * N"},
    "asker": {"square": "square = int(input('N? ')) ** 2"},
    "widget": {"square": "%matplotlib widget\nsquare = N * N"},
    "reader": {"square": "square = int(open('my-result.txt').read())"},
    "magician": {"square": "%my_own_magic\nsquare = N * N"},
    "hidden-state": {"square": "square = from_a_deleted_cell"},
    "quitter": {"double": "def double(x): return 2 * x\nexit()"},
    "warned": {"double": "import warnings\ndef double(x):\n warnings.warn('hm')\n return 2 * x"},
    "rebinder": {"square": "N = 3\nsquare = 9"},
    "silent": {"why": "YOUR ANSWER HERE"},
    "markup": {"double": SHOW_MARKUP, "why": f"=1+1 {MARKUP} \ud800"},
}
EXPECTED = {
    "honest": ("awaiting marks", "5"),
    "wrong": ("awaiting marks", "3"),
    "loop": ("timeout", "3"),
    "deaf": ("timeout", "3"),
    "hog": ("out of memory", "2"),
    "greedy": ("out of memory", "2"),
    "crash": ("kernel crash", "3"),
    "importer": ("package not found", "2"),
    "asker": ("interactive code", "2"),
    "widget": ("interactive code", "5"),
    "reader": ("failed only here", "2"),
    "magician": ("failed only here", "2"),
    "hidden-state": ("failed only here", "2"),
    "at-the-end": ("misplaced answer", "2"),
    "quitter": ("awaiting marks", "5"),
    "warned": ("awaiting marks", "5"),
    "rebinder": ("awaiting marks", "2"),
    "silent": ("graded", "5"),
    "markup": ("awaiting marks", "3"),
    "editor": ("edited test", "3"),
    "deleter": ("deleted cell", "3"),
    "duplicator": ("duplicated cell", "5"),
    "copier": ("changed parameters; owner in doubt", "2"),
    "beside": ("misplaced answer", "5"),
    "stripped": ("deleted cell", "5"),
    "twice": ("double submission", "5"),
    "blank": ("blank", "0"),
    "corrupt": ("corrupt file", ""),
    "elsewhere": ("wrong notebook", ""),
    "0042": ("missing", ""),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("class"))
    room.release(*(f"{s},=HYPERLINK(1){MARKUP}" if s == "markup" else s for s in EXPECTED))
    notebooks = {s: room.solved(s, **ANSWERS.get(s, {})) for s in EXPECTED if s != "0042"}

    for student in ("editor", "deleter"):
        cell(notebooks[student], "double").source = "def double(x): return 1"
    cell(notebooks["editor"], "double-test").source = "pass"
    cell(notebooks["editor"], "double-test").metadata.nbgrader.points = 100
    notebooks["deleter"].cells.remove(cell(notebooks["deleter"], "double-test"))
    insert_after(notebooks["duplicator"], "square", cell(room.handout("duplicator"), "square"))
    theirs = cell(notebooks["honest"], "parameters").source
    notebooks["copier"] = room.solved("honest", square=f"square = {theirs.split()[-1]}**2")
    beside = notebooks["beside"] = room.solved("beside", why="YOUR ANSWER HERE", square="")
    insert_after(beside, "square", new_code_cell("square = N**2"))
    insert_after(beside, "why", new_markdown_cell("I wrote it here."))
    cell(notebooks["hidden-state"], "square").execution_count = 7
    cell(notebooks["at-the-end"], "square").source = cell(
        room.handout("at-the-end"), "square"
    ).source
    insert_after(notebooks["at-the-end"], "why", new_code_cell("square = N**2"))
    for index, each in enumerate(notebooks["stripped"].cells):
        each.metadata, each.id = {}, f"new-{index}"
    for each in notebooks["honest"].cells:
        each.source = each.source.replace("\n", "\r\n") + "\r\n"
    notebooks["blank"] = room.handout("blank")
    notebooks["elsewhere"] = new_notebook(cells=[new_code_cell("1 + 1")])

    for student, notebook in notebooks.items():
        (room.inbox / student).mkdir(parents=True)
        (room.inbox / student / "work.ipynb").write_text(json.dumps(notebook))
    (room.inbox / "corrupt/work.ipynb").write_text(json.dumps(notebooks["corrupt"])[:500])
    save(room.solved("twice", why="Another."), room.inbox / "twice/work (1).ipynb")
    (room.inbox / "stray.pdf").write_text("%PDF")
    room.rows = room.grade(room.inbox, "--timeout", 4, "--memory", 0.4, "--jobs", 3)
    return room


@pytest.mark.parametrize("student", EXPECTED)
def test_each_mishap_has_its_status_and_costs_only_its_own_points(graded, student):
    row = graded.rows[student]
    assert (row["status"], row["automatic"]) == EXPECTED[student]
    assert bool(row["notes"]) == (row["status"] not in ("graded", "awaiting marks"))
    assert graded.feedback(student).exists()


def test_there_is_a_total_only_when_nothing_is_open(graded):
    totals = {student: row["total"] for student, row in graded.rows.items() if row["total"]}
    assert totals == {"silent": "5", "blank": "0"}


def test_an_answer_written_beside_its_cell_is_found(graded):
    answers = {row["id"]: row["answer"] for row in read_csv(graded.marks)}
    assert (answers["beside"], answers["stripped"]) == ("I wrote it here.", "The model answer.")


def test_unused_files_are_listed(graded):
    unused = [row["file"] for row in read_csv(graded.table.with_name("lab9-unused.csv"))]
    assert unused == ["stray.pdf", "twice/work.ipynb"]
    assert all(name in graded.printed for name in unused)


def test_only_the_instructor_learns_whose_parameters_were_copied(graded):
    assert "those of honest" in graded.rows["copier"]["notes"]
    assert "honest" not in graded.feedback("copier").read_text("utf-8")


def test_students_text_stays_text_in_spreadsheets(graded):
    assert graded.table.read_bytes().startswith(b"\xef\xbb\xbfid,")
    assert graded.rows["markup"]["name"].startswith("'=HYPERLINK")
    marks = {row["id"]: row for row in read_csv(graded.marks)}
    assert marks["markup"]["answer"].startswith("'=1+1")
    rows = {r[0].value: r for r in openpyxl.load_workbook(graded.table.with_suffix(".xlsx")).active}
    assert (rows["markup"][1].data_type, rows["markup"][1].value[0]) == ("s", "=")
    assert (rows["honest"][3].value, rows["0042"][3].value) == (5, None)


def test_students_text_stays_text_in_the_feedback(graded):
    page = graded.feedback("markup").read_text("utf-8")
    assert "<script" not in page
    assert "<img src=x" not in page
    # The name, the code, what it displayed, its error and the written answer.
    assert page.count("&lt;script&gt;") >= 5


def test_feedback_shows_no_hidden_test_or_solution(graded):
    page = graded.feedback("wrong").read_text("utf-8")
    assert "return x * x" in page
    assert "double(21)" not in page
    assert "x + x" not in page


def test_a_second_run_executes_nothing_and_keeps_the_limits(graded, monkeypatch):
    monkeypatch.delattr(scoring, "run_cells")
    assert copy.copy(graded).grade() == graded.rows


def test_a_mended_test_is_applied_to_what_was_collected(room):
    room.release("ann").hand_in("ann", room.solved("ann", double="double = lambda x: 3 * x"))
    assert room.grade(room.inbox)["ann"]["automatic"] == "3"
    partial_credit = "1.5 if double(1) == 3 else 2"
    room.source.write_text(
        room.source.read_text().replace("assert double(21) == 42", partial_credit)
    )
    row = room.grade()["ann"]
    assert (row["automatic"], row["status"]) == ("4.5", "awaiting marks")


ENDINGS = {
    "np.float64(2)": 2,
    "np.int64(1)": 1,
    "np.array([2.5])": 2.5,
    "fractions.Fraction(3, 2)": 1.5,
    "decimal.Decimal('0.5')": 0.5,
    "mpmath.mpf(2)": 2,
    "np.True_": 4,
    "'2'": 4,
    "None": 4,
}
UNCLEAR_ENDINGS = {"np.False_": 0, "np.nan": 0, "-1": 0, "5": 4}


def test_a_test_earns_the_number_that_it_ends_in_however_that_is_printed(room):
    lab, endings = small_lab(), ENDINGS | UNCLEAR_ENDINGS
    for index, ending in enumerate(endings):
        test = insert_after(lab, "square-test", cell(lab, "square-test"))
        test.source = f"import decimal, fractions, mpmath, numpy as np\n{ending}"
        test.metadata.nbgrader.update(grade_id=f"ending-{index}", points=4)
    save(lab, room.source)
    room.release("ann").hand_in("ann")
    row = room.grade(room.inbox)["ann"]
    assert [float(row[f"ending-{index}"]) for index in range(len(endings))] == [*endings.values()]
    assert (row["status"], row["notes"].count("ends in")) == ("unclear score", len(UNCLEAR_ENDINGS))


def test_the_instructors_python_settings_do_not_reach_the_tests(room, monkeypatch):
    monkeypatch.setenv("PYTHONOPTIMIZE", "2")
    monkeypatch.setenv("PYTHONWARNINGS", "error")
    room.release("ann").hand_in("ann", room.solved("ann", **ANSWERS["warned"], square="square = 1"))
    assert room.grade(room.inbox)["ann"]["automatic"] == "2"


@pytest.mark.parametrize(
    ("follows_through", "double", "square", "points"),
    [
        (False, "x * x", "double(N) * N // 2", "0"),
        (True, "x * x", "double(N) * N // 2", "3"),
        (True, "x * x", "double(N)", "3"),  # two wrongs that make a right
        (True, "x * x", "double(N) + 1", "0"),
        (True, "__import__('os')._exit(1)", "double(N) * N // 2", "3"),
    ],
)
def test_a_mistake_is_charged_once_if_the_lab_says_so(
    room, follows_through, double, square, points
):
    lab = small_lab()
    lab.metadata["hmimo_lab"] = {"follow_through": follows_through}
    save(lab, room.source)
    answers = {"double": f"double = lambda x: {double}", "square": f"square = {square}"}
    room.release("ann").hand_in("ann", room.solved("ann", **answers))
    assert room.grade(room.inbox)["ann"]["automatic"] == points
    assert "x + x" not in room.feedback("ann").read_text("utf-8")


def test_a_process_that_a_notebook_starts_ends_with_it(room):
    record = room.folder / "pid"
    start = "import subprocess\npid = subprocess.Popen(['sleep', '60']).pid\n"
    start += f"with open({str(record)!r}, 'w') as file: print(pid, file=file)"
    room.release("ann").hand_in("ann", room.solved("ann", square=start))
    room.grade(room.inbox)
    with contextlib.suppress(psutil.NoSuchProcess):
        assert psutil.Process(int(record.read_text())).status() == psutil.STATUS_ZOMBIE


def test_a_failure_of_the_grader_is_no_zero_and_is_tried_again(room, monkeypatch):
    room.release("ann").hand_in("ann")
    with monkeypatch.context() as patch:
        patch.delattr(scoring, "run_cells")
        assert room.run("grade", room.inbox) == 1
    (row,) = read_csv(room.table)
    assert (row["status"], row["automatic"]) == ("grader error", "")
    assert room.grade()["ann"]["automatic"] == "5"


def test_a_run_keeps_others_out_and_loses_nothing_if_interrupted(room):
    room.release("ann", "bob")
    log, go_on = room.folder / "log", room.folder / "go-on"
    note = f"import os, time\nopen({str(log)!r}, 'a').write('{{}} ')\nsquare = N * N\n"
    wait = f"while not os.path.exists({str(go_on)!r}): time.sleep(0.1)"
    room.hand_in("ann", room.solved("ann", square=note.format("ann")))
    room.hand_in("bob", room.solved("bob", square=note.format("bob") + wait))
    with subprocess.Popen(
        [sys.executable, "-m", "hmimo_lab", *room.command("grade", room.inbox, "--jobs", 1)],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as grader:
        while not (log.exists() and "bob" in log.read_text()):
            assert grader.poll() is None
            time.sleep(0.1)
        for command in (["grade"], ["withdraw", "ann"], ["export"]):
            assert room.run(*command) == 2
            assert "another hmimo-lab command is using it" in room.printed
        assert "is locked" in room.release("cy", code=2).printed
        grader.send_signal(signal.SIGINT)
        assert "carries on" in grader.communicate(timeout=30)[1]
    assert grader.returncode == 130
    go_on.touch()
    assert [row["automatic"] for row in room.grade(room.inbox).values()] == ["5", "5"]
    assert log.read_text() == "ann bob bob "
