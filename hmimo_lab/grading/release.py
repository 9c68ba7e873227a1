"""Hand a lab out to a class."""

import ast
import os
from typing import NamedTuple

import nbformat

from hmimo_lab.grading import handout
from hmimo_lab.grading.course_folder import Course, Issue
from hmimo_lab.grading.layout import remember_layout
from hmimo_lab.grading.roster import Roster
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.tables import as_csv
from hmimo_lab.teaching.files import write_file


class Release(NamedTuple):
    written: list[str]
    kept: list[str]
    """Students whose handout was there already, and may hold their work."""


def release(course: Course, lab: Lab, roster: Roster) -> Release:
    stripped = handout.strip(lab)
    students = list(roster.names)
    course.enrol(roster)
    # Grading uses this copy, so that upgrading hmimo-lab cannot change a lab that is out.
    if not course.source(lab).exists():
        write_file(course.source(lab), lab.content)

    issues, notebooks = course.issues(lab), {}
    for student in students:
        if student not in issues:
            issues[student] = Issue(handout.draw_parameters(lab, course.seed(lab, student)))
        elif os.path.lexists(course.handout(lab, student)):
            continue
        notebooks[student] = handout.personalise(stripped, student, issues[student].parameters)
        for cell in notebooks[student].cells:
            issues[student].add(cell.id, cell.source)
    key = _answer_key(course, lab, issues)
    # The record goes first: a handout must never exist that the course knows nothing of.
    course.save_issues(lab, issues)
    remember_layout(course, lab, roster)

    written = [
        student for student in notebooks if not os.path.lexists(course.handout(lab, student))
    ]
    for student in written:
        write_file(course.handout(lab, student), nbformat.writes(notebooks[student]).encode())
    course.write_outputs(lab, {course.grades(lab, "-key.csv"): key})
    return Release(written, [student for student in students if student not in written])


def _answer_key(course: Course, lab: Lab, issues: dict[str, Issue]) -> bytes:
    """What each student was given, for whoever marks their written answers."""
    rows = [["id", "name", "key", "parameters"]]
    for student, issue in issues.items():
        values = "; ".join(map(ast.unparse, ast.parse(issue.parameters).body))
        rows.append([student, course.names[student], handout.key(lab, issue.parameters), values])
    return as_csv(rows)
