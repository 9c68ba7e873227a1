"""`hmimo-lab labs`."""

import argparse
import contextlib
import importlib.util
import os
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from hmimo_lab._arguments import integer, positive
from hmimo_lab._errors import InputError
from hmimo_lab._limits import memory_limit
from hmimo_lab.cli import labs_report as report
from hmimo_lab.cli.terminal import FINE, NOT_AS_EXPECTED, print_table
from hmimo_lab.grading.course_folder import Course, opened
from hmimo_lab.grading.roster import read_roster
from hmimo_lab.grading.source import Lab, find_labs, load_lab
from hmimo_lab.grading.status import Status

if TYPE_CHECKING:
    from hmimo_lab.grading.batch import Outcome

_EXTRA = {
    "nbgrader": "nbgrader",
    "openpyxl": "openpyxl",
    "filelock": "filelock",
    "markdown_it": "markdown-it-py",
    "math_core": "math-core",
}
_NOT_A_SANDBOX = "Grading runs students' code with your permissions. It is not a sandbox."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    summary = "Show the labs and their points."
    listing = actions.add_parser("list", help=summary, description=summary)
    listing.add_argument("--course", type=_path, metavar="DIR", help="include this course's own")
    listing.set_defaults(action=_list)

    summary = "Write a notebook for each student to DIR/handout/."
    release = actions.add_parser("release", help=summary, description=summary)
    _add_lab_and_course(release, "the roster")
    release.add_argument(
        "--roster", type=_path, required=True, metavar="FILE", help="class list: CSV, TSV or xlsx"
    )
    release.add_argument("--id-column", metavar="HEADING", help="the roster's column of ids")
    release.set_defaults(action=_release)

    summary = "Write DIR/grades/labN.csv and a feedback page for each student."
    grade = actions.add_parser("grade", help=summary, description=summary, epilog=_NOT_A_SANDBOX)
    _add_lab_and_course(grade, "the marks file")
    grade.add_argument(
        "submissions",
        type=_path,
        nargs="?",
        metavar="SUBMISSIONS",
        help="a folder, a zip file or one notebook; leave it out to take in new marks",
    )
    grade.add_argument(
        "--timeout", type=float, metavar="SECONDS", help="for a cell (default: as last time, or 60)"
    )
    grade.add_argument(
        "--memory", type=float, metavar="GIB", help="for a notebook (default: as last time, or 2)"
    )
    grade.add_argument("--jobs", type=int, help="notebooks at a time (default: one for each core)")
    grade.add_argument("--again", action="store_true", help="run unchanged notebooks too")
    grade.set_defaults(action=_grade)

    summary = "Take a submission back from a student. Nothing is deleted."
    withdraw = actions.add_parser("withdraw", help=summary, description=summary)
    _add_lab_and_course(withdraw, "the marks file")
    withdraw.add_argument("student", metavar="ID", help="the student who has the file now")
    withdraw.add_argument("--undo", action="store_true", help="give it back to them")
    withdraw.set_defaults(action=_withdraw)

    summary = "Write the totals in the roster's layout, and a zip of the feedback, to DIR/export/."
    export = actions.add_parser("export", help=summary, description=summary)
    _add_lab_and_course(export, "the roster and the marks file")
    export.add_argument(
        "--roster", type=_path, metavar="FILE", help="a newer export than the one that was released"
    )
    export.add_argument("--id-column", metavar="HEADING", help="that roster's column of ids")
    export.add_argument("--column", metavar="HEADING", help="for the totals (default: Lab N)")
    export.set_defaults(action=_export)


def _add_lab_and_course(parser: argparse.ArgumentParser, table: str) -> None:
    parser.add_argument("number", type=_lab_number, metavar="N", help="the number of the lab")
    parser.add_argument(
        "--course", type=_path, required=True, metavar="DIR", help="your private course folder"
    )
    parser.add_argument("--encoding", help=f"the code page of {table}, such as cp1250")


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _lab_number(text: str) -> int:
    digits = text.lower().removeprefix("lab")
    if not digits.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a number from `labs list`, got {text!r}")
    return int(digits)


def run(arguments: argparse.Namespace) -> int:
    return arguments.action(arguments)


def _require_extra() -> None:
    if missing := [name for module, name in _EXTRA.items() if not importlib.util.find_spec(module)]:
        # No index has hmimo-lab itself, so the advice names these packages and not the extra.
        raise InputError(
            f"this needs {', '.join(missing)}, from the instructor extra. Install with\n"
            f"  {_quoted(sys.executable)} -m pip install {' '.join(missing)}"
        )


def _quoted(path: str | Path) -> str:
    return f'"{path}"' if os.name == "nt" else shlex.quote(str(path))


def _list(arguments: argparse.Namespace) -> int:
    own = Course(arguments.course, create=True).sources if arguments.course else None
    labs = [load_lab(number, own) for number in find_labs(own)]
    rows = [
        (
            lab.number,
            lab.title.split(" · ")[-1],
            *(f"{lab.points(by_hand=x):g}" for x in (False, True)),
        )
        for lab in labs
    ]
    print_table([("N", "Lab", "Automatic points", "Written points"), *rows], right=[0, 2, 3])
    print(f"\nThe sources, with their solutions, are in {labs[0].path.parents[1]}")
    return FINE


@contextlib.contextmanager
def _course_and_lab(arguments: argparse.Namespace) -> Iterator[tuple[Course, Lab]]:
    _require_extra()
    with opened(arguments.course) as course:
        yield course, load_lab(arguments.number, course.sources)


def _command(action: str, arguments: argparse.Namespace, *words: str) -> str:
    typed = " ".join(map(_quoted, [*words, "--course", arguments.course]))
    return f"  hmimo-lab labs {action} {arguments.number} {typed}"


def _release(arguments: argparse.Namespace) -> int:
    _require_extra()

    from hmimo_lab.grading.release import release

    # Both are read before the lock makes the folder, so that a refusal leaves nothing behind.
    before = Course(arguments.course, create=True)
    roster = read_roster(
        arguments.roster, arguments.id_column, arguments.encoding, before.class_list()
    )
    lab = load_lab(arguments.number, before.sources)
    with opened(arguments.course, create=True) as course:
        if course.class_list() != before.class_list():
            raise InputError(f"another command has just changed {course.folder}; run this again")
        written, kept = release(course, lab, roster)
    print(lab.title)
    report.print_roster(roster)
    print(f"  wrote {report.count(len(written), 'handout')} as {course.handout(lab, '<id>')}")
    if kept:
        print(f"  left {report.count(len(kept), 'earlier handout')} untouched")
    print(f"  listed what each student was given in {course.grades(lab, '-key.csv')}")
    print("Give each student their own notebook. The rest of the folder holds the solutions.")
    return FINE


def _grade(arguments: argparse.Namespace) -> int:
    for option in ("timeout", "memory"):
        if vars(arguments)[option] is not None:
            positive(f"--{option}", vars(arguments)[option])
    if arguments.jobs is not None:
        integer("--jobs", arguments.jobs, 1)
    with _course_and_lab(arguments) as (course, lab):
        from hmimo_lab.grading.batch import changing_submissions
        from hmimo_lab.grading.submissions import Collection, collect

        print(f"{lab.title}\n{_NOT_A_SANDBOX}", flush=True)
        collection = Collection([], [])
        if arguments.submissions is not None:
            with changing_submissions(course, lab, arguments.encoding) as dossiers:
                collection = collect(course, lab, dossiers, arguments.submissions)
        outcome = _graded(course, lab, arguments)
    report.print_grades(outcome.grades, collection)
    print(f"\nGrades:   {course.grades(lab, '.csv')} (and .xlsx)")
    print(f"Feedback: {course.feedback(lab, '<id>')}")
    if outcome.from_format_1:
        results = report.count(outcome.from_format_1, "result")
        print(f"\nKept {results} from an older hmimo-lab. To apply today's rules, add --again.")
    if awaiting := sum(len(grade.awaiting) for grade in outcome.grades):
        answers = report.count(awaiting, "answer")
        print(f"\nAwaiting marks: {answers}. Enter them in {outcome.marks}, then")
        print(_command("grade", arguments))
    return _exit_code(outcome)


def _withdraw(arguments: argparse.Namespace) -> int:
    with _course_and_lab(arguments) as (course, lab):
        from hmimo_lab.grading.batch import changing_submissions
        from hmimo_lab.grading.submissions import Desk

        with changing_submissions(course, lab, arguments.encoding) as dossiers:
            student = course.class_list(dossiers).named(arguments.student)
            dossier = dossiers[student]
            desk = Desk(course, lab, student, course.issues(lab)[student], dossier)
            receipt = desk.reinstate() if arguments.undo else desk.withdraw()
        if arguments.undo:
            print(f"Gave {receipt.origin} back to {student}.")
        else:
            print(f"Withdrew {receipt.origin} from {student}. No later run will give it to them.")
            print(f"  They now have {dossier.taken.origin if dossier.taken else 'no submission'}.")
            print(f"  The file is kept as {course.collected(lab, student, receipt.version)}.")
            print("  To give it to another student, copy it to <their id>.ipynb and grade that.")
            print(
                f"To undo this:\n{_command('withdraw', arguments, student, '--undo')}", flush=True
            )
        return _exit_code(_graded(course, lab, arguments))


def _export(arguments: argparse.Namespace) -> int:
    if arguments.id_column and not arguments.roster:
        raise InputError("--id-column names a column of --roster, and none was given")
    with _course_and_lab(arguments) as (course, lab):
        from hmimo_lab.grading.export import export
        from hmimo_lab.grading.layout import Layout, plain_layout, released_layout

        print(lab.title, flush=True)
        layout = released_layout(course, lab)
        if arguments.roster:
            roster = read_roster(
                arguments.roster, arguments.id_column, arguments.encoding, course.class_list()
            )
            report.print_roster(roster)
            layout = Layout.of(roster)
        outcome = _graded(course, lab, arguments)
        if layout is None:
            print(
                "  This folder kept no roster, so the table is plain. --roster FILE gives a layout."
            )
            layout = plain_layout(course, lab)
        written = export(course, lab, outcome.grades, layout, arguments.column)
    report.print_export(outcome.grades, layout, written)
    return _exit_code(outcome)


def _graded(course: Course, lab: Lab, arguments: argparse.Namespace) -> "Outcome":
    """Bring the grade table and the feedback up to date. Only `grade` has options for that."""
    import joblib

    from hmimo_lab.grading.batch import Settings, choose_limits, grade_class

    option = vars(arguments).get
    limits = choose_limits(course, lab, option("timeout"), option("memory"))
    room = int(memory_limit() / (limits.gibibytes * 2**30))
    jobs = option("jobs") or max(1, min(joblib.cpu_count(), room))
    settings = Settings(limits, jobs, bool(option("again")), arguments.encoding)
    try:
        return grade_class(course, lab, settings, report.print_progress)
    except KeyboardInterrupt:
        print("\nWhat was finished is saved. `labs grade` carries on.", file=sys.stderr)
        raise


def _exit_code(outcome: "Outcome") -> int:
    failed = any(grade.has(Status.GRADER_ERROR) for grade in outcome.grades)
    return NOT_AS_EXPECTED if failed else FINE
