"""The labs themselves. Most run in this process, which is many times quicker than a kernel."""

import functools
import json
import os
import random
import re
import subprocess
import sys
import sysconfig

import matplotlib
import nbformat
import numpy as np
import pytest
from course_files import ROOT
from grading.classroom import Classroom, cell, read_csv, save

import hmimo_lab as hl
from hmimo_lab.grading import handout
from hmimo_lab.grading.source import Role, load_lab, role
from hmimo_lab.teaching.course import copy_course, course_source

each_lab = pytest.mark.parametrize("number", [1, 2, 3, 4, 5])
lab_numbered = functools.cache(load_lab)


def run(number, seed, answers=None, only=None):
    """The tests that fail, and the variables. `answers` replace the reference's."""
    lab, namespace, failed = lab_numbered(number), {}, set()
    with matplotlib.rc_context():
        for each in lab.notebook.cells:
            is_test = role(each) is Role.TEST
            skipped = each.id.endswith("-figure") or (is_test and only not in (None, each.id))
            if each.cell_type != "code" or skipped:
                continue
            source = (answers or {}).get(each.id, each.source)
            try:
                exec(
                    handout.draw_parameters(lab, seed) if each.id == "parameters" else source,
                    namespace,
                )
            except Exception:
                failed |= {each.id.removesuffix("-test")} if is_test else set()
    return failed, namespace


def source(number, name):
    return cell(lab_numbered(number).notebook, name).source


@pytest.mark.slow
@each_lab
def test_the_reference_earns_everything_under_several_students_parameters(number):
    assert len({handout.draw_parameters(lab_numbered(number), seed) for seed in range(30)}) == 30
    assert [run(number, seed)[0] for seed in range(3)] == [set()] * 3


@each_lab
def test_the_stubs_pass_no_test(number):
    lab = lab_numbered(number)
    stubs = {c.id: c.source for c in handout.strip(lab).cells if role(c).is_answer}
    tests = {q.name.removesuffix("-test") for q in lab.questions if not q.by_hand}
    assert run(number, 0, stubs)[0] == tests


@pytest.mark.slow
@each_lab
def test_the_reference_earns_everything_through_the_command(tmp_path, number):
    room = Classroom(tmp_path, number).release("ann", "bob")
    room.hand_in("ann")
    room.hand_in("bob", room.handout("bob"))
    rows = room.grade(room.inbox)
    full = lab_numbered(number).points(by_hand=False)
    assert (rows["ann"]["status"], float(rows["ann"]["automatic"])) == ("awaiting marks", full)
    assert (rows["bob"]["status"], rows["bob"]["total"]) == ("blank", "0")
    assert 'class="error"' not in room.feedback("ann").read_text("utf-8")


# Lab, answer, right text, wrong text, and the tasks that then fail in one run, as under nbgrader.
SLIPS = [
    (1, "rule", "2 * vectors[0] ** 2", "2 * vectors[-1] ** 2 / 2", {"rule"}),
    (1, "rule", "vectors[0] ** 2", "vectors[:, 0] ** 2", {"rule"}),
    (1, "error", "digits = 140", "digits = 60", {"error"}),
    (1, "bound", "(2 * M + 1) * math.log(2)", "2 * M * math.log(2)", {"bound", "panels"}),
    (1, "ratio", "(2 * m + 3)", "(2 * m + 1)", {"ratio"}),
    (1, "counts", "error_there = wave_error(LENGTH, ", "error_there = wave_error(3, ", {"counts"}),
    (1, "panels", "M * math.ceil", "math.ceil", {"panels"}),
    (2, "interval", "(a + b) / 2", "(b - a) / 2", {"interval"}),
    (2, "modes", "x[:, None] - x", "x - x[:, None]", {"modes", "factor", "generator"}),
    (2, "factor", "np.sqrt(mu[:rank])", "mu[:rank]", {"factor", "generator"}),
    (2, "channels", "F.T", "F.conj().T", {"channels"}),
    (2, "channels", "1j * rng", "rng", {"channels"}),
    (2, "budget", "budget * np.sum(mu)", "budget", {"budget", "generator"}),
    (2, "generator", "int(np.pi * LENGTH) + 20", "int(2 * LENGTH)", {"generator"}),
    (3, "spectrum", "int(1.15 * np.pi * L) + 25", "100", {"spectrum"}),
    (3, "slope", " - t * f(1.0)", "", {"slope"}),
    (3, "trace", "int(np.ceil(2 * L))", "20", {"trace", "measure"}),
    (3, "measure", "np.log(np.pi * lengths)", "np.log(lengths)", {"measure"}),
    (3, "line", "mu[line_formula]", "mu[line_formula + 1]", {"line"}),
    (3, "rectangle", "side) + 12", "side) + 1", {"rectangle"}),
    (4, "onset", "np.sin(theta_max) * np.sin(phi_max)", "np.sin(phi_max)", {"onset", "design"}),
    (4, "waves", " * abs(np.sin(theta))", "", {"waves", "design"}),
    (4, "design", "my_error, onset", "my_grid = (Mx + 2, My + 2)\nmy_error, onset", {"design"}),
    (4, "offset", " * np.cos(phi_max)", "", {"offset"}),
    (5, "checker", "1e-30", "1e-12", {"checker"}),
    (5, "checker", "(1, 10, 300)", "(1, 10)", {"checker"}),
    (5, "false-step", "(lines, relations)", "(lines, relations) % 5 + 1", {"false-step"}),
    (5, "true-error", "40 + max(0, int(-mp.log10(size)))", "300", {"true-error"}),
    (5, "counterexample", "range(1, 300)", "range(90, 300)", {"counterexample"}),
    (5, "repair", "sp.pi / M) / 2", "sp.pi / M)", {"repair"}),
    (5, "repair", "sp.pi / M) / 2", "sp.pi / M) / 4", {"repair"}),
]  # fmt: skip


@pytest.mark.parametrize(("number", "name", "right", "wrong", "lost"), SLIPS)
def test_a_plausible_slip_loses_the_right_points(number, name, right, wrong, lost):
    assert right in source(number, name)
    assert run(number, 0, {name: source(number, name).replace(right, wrong)})[0] == lost


@pytest.mark.slow
@each_lab
def test_through_the_command_a_slip_or_a_gap_costs_only_its_own_task(tmp_path, number):
    lab = lab_numbered(number)
    tasks = [each.id for each in lab.notebook.cells if role(each) is Role.CODE_ANSWER]
    stubs = {each.id: each.source for each in handout.strip(lab).cells if each.id in tasks}
    cases = [
        {name: source(number, name).replace(right, wrong)}
        for lab_number, name, right, wrong, lost in SLIPS
        if lab_number == number and len(lost) > 1
    ]
    # Every other task is left out, so no reference answer may do the work of a later task.
    cases += [{name: stubs[name] for name in tasks[start::2]} for start in (0, 1)] + [stubs]
    room = Classroom(tmp_path, number).release(*(f"s{index}" for index in range(len(cases))))
    for index, answers in enumerate(cases):
        room.hand_in(f"s{index}", room.solved(f"s{index}", **answers))
    for answers, row in zip(cases, room.grade(room.inbox).values(), strict=True):
        assert {name for name in tasks if row[f"{name}-test"] == "0"} == set(answers)


def test_lab_5s_key_names_the_false_step_that_each_student_will_find(tmp_path):
    room = Classroom(tmp_path, 5).release(*(f"s{index}" for index in range(12)))
    for row in read_csv(room.course / "grades/lab5-key.csv"):
        found = {}
        handed = room.handout(row["id"])
        for name in ("setup", "parameters", "manuscript", "checker", "false-step"):
            exec(cell(handed, name).source if name == "parameters" else source(5, name), found)
        step, factor = found["false_step"], found["lost_factor"]
        assert row["key"].startswith(f"Step {step} is false, and loses a factor of {factor}: ")
        assert f"OMEGA = {found['OMEGA']}" in row["parameters"]


@pytest.mark.parametrize(
    ("number", "name", "variables"),
    [
        (1, "counts", "nodes_proved nodes_enough error_there"),
        (2, "generator", "my_rank mean_loss loss"),
        (3, "line", "line_formula line_count line_dropped"),
        (3, "rectangle", "plane_formula plane_count plane_dropped plane_mu"),
        (4, "design", "my_grid my_error onset_error"),
        (5, "counterexample", "first_failure excess"),
    ],
)
def test_numbers_copied_from_a_neighbour_fail(number, name, variables):
    theirs = run(number, 1, only="none")[1]
    copied = "\n".join(f"{v} = {np.array(theirs[v], float).tolist()}" for v in variables.split())
    assert run(number, 1, {name: copied}, f"{name}-test")[0] == set()
    assert run(number, 2, {name: copied}, f"{name}-test")[0] == {name}


@pytest.mark.slow
def test_lab_4_builds_the_kernel_that_the_package_does():
    found = run(4, 0, {"design": ""}, "none")[1]
    theta_max, phi_max, clusters = found["THETA_MAX"], found["PHI_MAX"], found["CLUSTERS"]

    def density(theta, phi):
        total = 0
        for a, b, rho, weight in clusters:
            cosine = np.cos(theta) * np.cos(a) + np.sin(theta) * np.sin(a) * np.cos(phi - b)
            total = total + weight * np.exp(rho * (cosine - 1))
        return total * (theta <= theta_max) * (abs(np.sin(phi)) <= np.sin(phi_max))

    kx, ky, power = found["plane_waves"](theta_max, phi_max, clusters)
    expected = hl.AngularSpectrum(density)(1.3, -0.8)
    assert abs(power @ np.exp(2j * np.pi * (1.3 * kx - 0.8 * ky)) - expected) < 1e-9


@pytest.mark.slow
def test_every_slip_in_lab_5_is_one_step_that_double_precision_cannot_expose():
    drawing = {}
    exec(source(5, "parameters"), drawing)
    seeds = {drawing["draw"](random.Random(seed))["MANUSCRIPT"]: seed for seed in range(50)}
    steps = set()
    for seed in seeds.values():
        failed, found = run(5, seed, only="false-step-test")
        step = found["false_step"]
        steps.add(step)
        assert not failed
        assert found["first_false_step"](found["lines"][step:], found["relations"][step:]) is None
        found["OMEGA"] = 12.0  # the least that is drawn, where the theorem fails soonest
        first = next(m for m in range(1, 99) if found["error_over_claim"](m) > 1)
        assert found["true_error"](first, 12.0) < 1e-20
    assert steps == {1, 2, 3, 4, 5}


@each_lab
def test_a_handout_holds_no_line_of_a_solution_or_of_a_hidden_test(tmp_path, number):
    notebook = Classroom(tmp_path, number).release("ann").handout("ann")
    nbformat.validate(notebook)
    assert not re.search("hidden_tests|BEGIN |def draw\\(", json.dumps(notebook))
    assert set(notebook.metadata) == {"kernelspec", "language_info", "hmimo_lab"}
    for original, given in zip(lab_numbered(number).notebook.cells, notebook.cells, strict=True):
        assert not given.get("outputs")
        if role(original) is Role.WRITTEN_ANSWER:
            assert given.source == "YOUR ANSWER HERE"
        elif role(original) in (Role.CODE_ANSWER, Role.TEST):
            (secret,) = re.findall(r"### BEGIN .*?\n(.*?)### END", original.source, re.DOTALL)
            lines = {line.strip() for line in secret.splitlines() if len(line.strip()) > 10}
            assert not lines & {line.strip() for line in given.source.splitlines()}


@each_lab
def test_the_rubric_agrees_with_the_headings_and_the_points(number):
    lab = lab_numbered(number)
    opening, text = lab.notebook.cells[0].source, "\n".join(c.source for c in lab.notebook.cells)
    graded = [(*q.title.split(" · "), f"{q.points:g}") for q in lab.questions]
    assert re.findall(r"^\| (\d\.\d) (.+?) \| (\d+) \|", opening, re.MULTILINE) == graded
    assert re.findall(r"^### (\d\.\d) · (.+) \((\d+) points\)", text, re.MULTILINE) == graded
    assert f"{sum(q.points for q in lab.questions):g} in all" in opening
    for part in ("**Goals.**", "**Prerequisites.**"):
        assert part in opening


def test_a_learner_is_not_handed_the_solutions(tmp_path):
    copy_course(tmp_path, course_source())
    notebooks = list(tmp_path.rglob("*.ipynb"))
    assert notebooks
    assert not any("BEGIN SOLUTION" in path.read_text("utf-8") for path in notebooks)


@pytest.mark.slow
def test_plain_nbgrader_can_release_and_grade_a_lab(tmp_path, monkeypatch):
    # nbgrader looks for alembic on PATH.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    from nbgrader.api import Gradebook

    original = nbformat.read(ROOT / "notebooks/labs/lab2/lab2.ipynb", 4)
    save(original, tmp_path / "source/lab2/lab2.ipynb")
    nbgrader("generate_assignment", "lab2")
    notebook = nbformat.read(tmp_path / "release/lab2/lab2.ipynb", 4)
    assert "def draw(" not in json.dumps(notebook)
    for name in ("interval", "modes", "factor", "budget", "generator"):
        cell(notebook, name).source = cell(original, name).source
    save(notebook, tmp_path / "submitted/ann/lab2/lab2.ipynb")
    nbgrader("autograde", "lab2")
    with Gradebook(f"sqlite:///{tmp_path}/gradebook.db") as book:
        graded = book.find_submission("lab2", "ann")
        assert (graded.code_score, graded.max_code_score) == (28, 33)  # all but the channels
