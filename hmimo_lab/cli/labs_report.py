"""What `hmimo-lab labs` prints."""

import sys
from collections import Counter
from typing import TYPE_CHECKING

from hmimo_lab.cli.terminal import print_table
from hmimo_lab.grading.platforms import recognise
from hmimo_lab.grading.roster import Roster

if TYPE_CHECKING:
    from hmimo_lab.grading.export import Export
    from hmimo_lab.grading.gradebook import Grade
    from hmimo_lab.grading.layout import Layout
    from hmimo_lab.grading.submissions import Collection


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def print_roster(roster: Roster) -> None:
    platform = recognise(roster.table.header).name
    students = count(len(roster.names), "student") + (platform and f" from {platform}")
    print(f"  {students}, with ids from the column {roster.id_column!r}")
    for remark in roster.remarks:
        print(f"  {remark}")


def print_progress(done: int, total: int, student: str) -> None:
    print(f"  {done:{len(str(total))}}/{total}  {student}", file=sys.stderr, flush=True)


def print_grades(grades: list["Grade"], collection: "Collection") -> None:
    rows = [("id", "automatic", "total", "status")]
    for grade in grades:
        totals = (grade.total(by_hand=False), grade.total())
        automatic, total = ("-" if points is None else f"{points:g}" for points in totals)
        rows.append((grade.student, automatic, total, grade.status))
    print()
    print_table(rows, right=[1, 2])
    counts = Counter(grade.status for grade in grades)
    print("\n" + ", ".join(f"{number} {status}" for status, number in counts.most_common()))
    _print_section("To look at", [(each.student, each.notes) for each in grades if each.problems])
    _print_section("Files not graded", collection.unused)
    if collection.replaced:
        print(f"\nReplaced an earlier submission: {', '.join(collection.replaced)}")


def print_export(grades: list["Grade"], layout: "Layout", written: "Export") -> None:
    listed = [grade for grade in grades if grade.student in layout.rows]
    final = [grade for grade in listed if grade.final_total is not None]
    column = f"the {'new ' * written.is_new_column}column {written.column!r}"
    platform = layout.platform.name
    print(f"  {count(len(final), 'total')} in {column}" + (platform and f", for {platform}"))

    why_empty = dict.fromkeys(layout.rows, "was not given this lab") | {
        grade.student: _open_points(grade) for grade in listed
    }
    for grade in final:
        del why_empty[grade.student]
    _print_section(f"Not fully marked, and left empty: {len(why_empty)}", list(why_empty.items()))
    if why_empty and platform:
        print("Importing an empty cell can clear a grade that you entered on the platform.")
    flagged = [(grade.student, grade.status) for grade in final if grade.problems]
    _print_section("Exported, with a status to look at", flagged)
    absent = [(each.student, each.status) for each in grades if each.student not in layout.rows]
    _print_section(
        "Not exported, since the roster lacks them; give a newer one with --roster", absent
    )
    print(f"\nTotals:   {written.totals}\nFeedback: {written.feedback}")


def _open_points(grade: "Grade") -> str:
    awaiting = f"{count(len(grade.awaiting), 'answer')} to mark" if grade.awaiting else ""
    return "; ".join(filter(None, [grade.status if grade.problems else "", awaiting]))


def _print_section(title: str, entries: list[tuple[str, str]]) -> None:
    if entries:
        print(f"\n{title}", *(f"  {name}: {note}" for name, note in entries), sep="\n")
