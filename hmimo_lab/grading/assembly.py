"""Put a student's answers together with the lab's own tests, and note what was tampered with."""

import ast
import re
import threading
import warnings
from collections import defaultdict
from dataclasses import dataclass, field

from hmimo_lab.grading.course_folder import Issue
from hmimo_lab.grading.returned import Cell, read_returned
from hmimo_lab.grading.source import PARAMETERS, Lab, Role
from hmimo_lab.grading.status import Problem, Status
from hmimo_lab.grading.storage import digest

_UNUSABLE = (Status.CORRUPT, Status.WRONG_NOTEBOOK)
_ENDS_A_QUESTION = (Role.TEST, Role.TASK, Role.WRITTEN_ANSWER)
# They are global. Two threads that restore them out of order would leave all warnings off.
_WARNING_FILTERS = threading.Lock()


@dataclass
class Assembly:
    cells: list[Cell] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)
    """The text of each answer that someone has to read."""
    bypassed: set[str] = field(default_factory=set)
    """Tests whose answer cell is untouched, though the student seems to answer in an added one."""

    @property
    def has_work(self) -> bool:
        return not any(p.status in (Status.BLANK, *_UNUSABLE) for p in self.problems)

    @property
    def is_this_lab(self) -> bool:
        return not any(problem.status in _UNUSABLE for problem in self.problems)

    @property
    def is_corrupt(self) -> bool:
        return any(problem.status is Status.CORRUPT for problem in self.problems)


def assemble(content: bytes, lab: Lab, issue: Issue) -> Assembly:
    """The lab's cells in the lab's order, each followed by whatever the student put after it."""
    returned = read_returned(content, lab)
    if returned is None:
        return Assembly(problems=[Problem(Status.CORRUPT, "the file is not a readable notebook")])
    roles = lab.roles
    cells = [_recognised(cell, roles, issue) for cell in returned.cells]
    written = [cell for cell in cells if cell.source.strip()]
    known = [roles[cell.name] for cell in cells if cell.name]
    if written and not any(kind.is_answer or kind in (Role.TEST, Role.TASK) for kind in known):
        note = f"the notebook has none of the questions of lab {lab.number}"
        return Assembly(problems=[Problem(Status.WRONG_NOTEBOOK, note)])
    if all(cell.name == PARAMETERS or issue.holds(cell.name, cell.source) for cell in written):
        return Assembly(problems=[Problem(Status.BLANK, "the notebook holds no answer")])

    copies, following = _arrange(cells, roles, issue)
    assembly = Assembly(cells=list(following[""]))
    for original in lab.notebook.cells:
        name, kind = original.id, roles[original.id]
        assembly.problems += _tampering(name, kind, copies[name], issue)
        is_code = original.cell_type == "code"
        if kind.is_locked:
            source = issue.parameters if kind is Role.PARAMETERS else original.source
            ran_cleanly = any(copy.ran_cleanly for copy in copies[name])
            assembly.cells.append(Cell(name, is_code, source, ran_cleanly=ran_cleanly))
            if not is_code:
                following[name][:0] = _typed_into(original.source, copies[name], issue)
        else:
            assembly.cells += [cell._replace(is_code=is_code) for cell in copies[name][:1]]
        assembly.cells += following[name]
    _find_answers(assembly, lab, copies, following, issue)
    return assembly


def _recognised(cell: Cell, roles: dict[str, Role], issue: Issue) -> Cell:
    """Some editors drop all metadata, but a locked cell is still known by its text."""
    locked = (name for name, kind in roles.items() if kind.is_locked)
    name = cell.name or next((name for name in locked if issue.holds(name, cell.source)), "")
    return cell._replace(name=name)


def _arrange(
    cells: list[Cell], roles: dict[str, Role], issue: Issue
) -> tuple[dict[str, list[Cell]], dict[str, list[Cell]]]:
    """For each of the lab's cells: its copies, and the student's own cells that follow it."""
    copies: dict[str, list[Cell]] = defaultdict(list)
    following: dict[str, list[Cell]] = defaultdict(list)
    anchor = ""
    for cell in cells:
        is_locked = roles.get(cell.name, Role.FREE).is_locked
        if cell.name and not copies[cell.name]:
            anchor = cell.name
        elif cell.source.strip() and not (is_locked or issue.holds(cell.name, cell.source)):
            # A changed copy of an answer runs where it stands, as it did for the student.
            following[anchor].append(cell._replace(name=""))
        copies[cell.name].append(cell)
    return copies, following


def _tampering(name: str, kind: Role, copies: list[Cell], issue: Issue) -> list[Problem]:
    if kind is Role.FREE or name not in issue.cells:
        return []
    if not copies:
        outcome = "was put back" if kind.is_locked else "added cells were used in its place"
        return [Problem(Status.DELETED_CELL, f"cell {name} was deleted, and {outcome}")]
    problems = []
    if len(copies) > 1:
        outcome = "it counts once" if kind.is_locked else "every changed copy was used, in order"
        note = f"cell {name} appears {len(copies)} times; {outcome}"
        problems.append(Problem(Status.DUPLICATED_CELL, note))
    if kind.is_locked and not any(issue.holds(name, copy.source) for copy in copies):
        status = Status.CHANGED_PARAMETERS if kind is Role.PARAMETERS else Status.EDITED_TEST
        problems.append(Problem(status, f"cell {name} was changed; the original was used"))
    return problems


def _typed_into(given: str, copies: list[Cell], issue: Issue) -> list[Cell]:
    """What the student added to the text of a question, which not every editor locks."""
    lines = {line.strip() for line in given.splitlines()}
    added = (
        copy._replace(
            name="",
            source="\n".join(
                line for line in copy.source.splitlines() if line.strip() not in lines
            ),
        )
        for copy in copies
        if not issue.holds(copy.name, copy.source)
    )
    return [cell for cell in added if cell.source.strip()]


def _find_answers(
    assembly: Assembly,
    lab: Lab,
    copies: dict[str, list[Cell]],
    following: dict[str, list[Cell]],
    issue: Issue,
) -> None:
    """A written question is left out only if its cell is untouched and nothing points to it."""
    roles = lab.roles
    changed = {
        name: [c for c in copies[name] if c.source.strip() and not issue.holds(name, c.source)]
        for name in roles
    }
    own = [*following[""]]
    for name, kind in roles.items():
        own += [*(changed[name] if kind is Role.FREE else []), *following[name]]
    prose = list(filter(_is_prose, own))
    titles = {question.name: question.title for question in lab.questions}
    answers = [cell for name, kind in roles.items() if kind.is_answer for cell in changed[name]]
    sources = {cell.id: cell.source for cell in lab.notebook.cells}
    defined_elsewhere = {name for cell in own for name in _defined(cell.source)}

    section: list[str] = []
    for name, kind in roles.items():
        section.append(name)
        if kind not in _ENDS_A_QUESTION:
            continue
        added = [cell for part in section for cell in following[part]]
        if kind is Role.TEST:
            stubs = [part for part in section if roles[part] is Role.CODE_ANSWER]
            untouched = [part for part in stubs if copies[part] and not changed[part]]
            if any(added or _defined(sources[part]) & defined_elsewhere for part in untouched):
                assembly.bypassed.add(name)
        elif (found := [*changed[name], *added] or prose or _citing(titles[name], answers)) or (
            not copies[name] or kind is Role.TASK
        ):
            assembly.answers[name] = _text(found)
            if kind is Role.WRITTEN_ANSWER and copies[name] and not changed[name]:
                place = "beside it" if added else "elsewhere"
                note = f"cell {name} is untouched, so what was written {place} is offered instead"
                assembly.problems.append(Problem(Status.MISPLACED, note))
        section = []


def _citing(title: str, answers: list[Cell]) -> list[Cell]:
    """The other answers in which a line, or a comment, starts with this question's number."""
    number = re.match(r"\d+\.\d+", title)
    if number is None:
        return []
    label = rf"[^\w\n]*(?:[^\W\d]+[^\w\n]*){{0,2}}{re.escape(number[0])}(?!\.?\d)"
    return [
        cell
        for cell in answers
        if re.search(("#" if cell.is_code else "^") + label, cell.source, re.MULTILINE)
    ]


def _defined(source: str) -> set[str]:
    return set(map("".join, re.findall(r"(?m)^(?:def +(\w+)|(\w+) *=)", source)))


def _is_prose(cell: Cell) -> bool:
    """Markdown, or a code cell with nothing but comments, strings or sentences in it."""
    if not cell.is_code:
        return True
    try:
        with _WARNING_FILTERS, warnings.catch_warnings(action="ignore"):
            body = ast.parse(re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", cell.source)).body
    except (MemoryError, RecursionError, SyntaxError, ValueError):
        return True
    return all(isinstance(each, ast.Expr) and _is_text(each.value) for each in body)


def _is_text(value: ast.expr) -> bool:
    if isinstance(value, ast.Call) and getattr(value.func, "id", "") == "print":
        return all(map(_is_text, value.args))
    return isinstance(value, ast.Constant)


def _text(cells: list[Cell]) -> str:
    """An image counts too: pasting another leaves the Markdown as it was."""
    parts = [cell.source.strip() for cell in cells]
    parts += [f"[image {digest(url)[:6]}]" for cell in cells for url in cell.pasted.values()]
    return "\n\n".join(filter(None, dict.fromkeys(parts)))
