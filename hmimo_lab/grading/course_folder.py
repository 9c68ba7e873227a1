"""The instructor's folder: where everything is, and what each student was given."""

import contextlib
import hmac
import secrets
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from hmimo_lab._errors import InputError, warn
from hmimo_lab.grading.roster import Roster
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.storage import digest, read_record, write_record
from hmimo_lab.grading.students import ClassList, Student, identity
from hmimo_lab.teaching.files import write_file

_OWN_FOLDERS = ("source", "handout", "records", "collected", "grades", "feedback", "export")


@dataclass
class Issue:
    """What one student was handed for one lab."""

    parameters: str
    cells: dict[str, list[str]] = field(default_factory=dict)
    """By name, a digest of each version of the cell that went out."""

    def add(self, name: str, source: str) -> None:
        if not self.holds(name, source):
            self.cells.setdefault(name, []).append(_cell_digest(source))

    def holds(self, name: str, source: str) -> bool:
        return _cell_digest(source) in self.cells.get(name, [])


def _cell_digest(source: str) -> str:
    """Blind to what editors and formatters change unasked."""
    return digest("".join(source.replace("'", '"').split()))


class Course:
    def __init__(self, folder: Path, *, create: bool = False) -> None:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file; give a folder for --course")
        self.folder = folder
        self.own_folders = [folder / name for name in _OWN_FOLDERS]
        self.sources = folder / "source"
        self._path = folder / "course.json"
        record = read_record(self._path, "secret", "students", aliases={})
        if record is None and (folder / "records").exists():
            raise InputError(f"{self._path}, which holds the course secret, is gone; restore it")
        if record is None and not create:
            raise InputError(f"{folder} is not a course folder; `hmimo-lab labs release` makes one")
        self._secret: str = record["secret"] if record else secrets.token_hex(32)
        self.names: dict[str, str] = record["students"] if record else {}
        self.aliases: dict[str, list[str]] = record["aliases"] if record else {}
        """The other ids that rosters gave for a student, such as a username."""

    def enrol(self, roster: Roster) -> None:
        """Add or rename students. The roster must have been read with our `class_list`."""
        for student, name in roster.names.items():
            self.names[student] = name or self.names.get(student, "")
            known = self.aliases.get(student, [])
            self.aliases[student] = sorted({*known, *roster.aliases[student]} - {student})
        record = {"secret": self._secret, "students": self.names, "aliases": self.aliases}
        write_record(self._path, record)

    def class_list(self, students: Iterable[str] | None = None) -> ClassList:
        return ClassList(
            (each, Student(self.names[each], [each, *self.aliases.get(each, [])]))
            for each in students or self.names
        )

    def seed(self, lab: Lab, student: str) -> int:
        message = f"{lab.name}/{identity(student)}"
        return int.from_bytes(hmac.digest(self._secret.encode(), message.encode(), "sha256"))

    def issues(self, lab: Lab) -> dict[str, Issue]:
        record = read_record(self.record(lab, "released"), "students") or {"students": {}}
        return {student: Issue(**issue) for student, issue in record["students"].items()}

    def save_issues(self, lab: Lab, issues: dict[str, Issue]) -> None:
        students = {student: asdict(issue) for student, issue in issues.items()}
        write_record(self.record(lab, "released"), {"students": students})

    def record(self, lab: Lab, name: str) -> Path:
        return self.folder / "records" / lab.name / f"{name}.json"

    def result(self, lab: Lab, student: str) -> Path:
        return self.record(lab, f"results/{student}")

    def source(self, lab: Lab) -> Path:
        return self.sources / lab.name / f"{lab.name}.ipynb"

    def handout(self, lab: Lab, student: str) -> Path:
        return self.folder / "handout" / student / f"{lab.name}.ipynb"

    def collected(self, lab: Lab, student: str, version: str) -> Path:
        return self.folder / "collected" / lab.name / student / f"{version}.ipynb"

    def grades(self, lab: Lab, ending: str) -> Path:
        return self.folder / "grades" / f"{lab.name}{ending}"

    def feedback(self, lab: Lab, student: str) -> Path:
        return self.folder / "feedback" / student / f"{lab.name}.html"

    def export(self, lab: Lab, ending: str) -> Path:
        return self.folder / "export" / f"{lab.name}{ending}"

    def write_outputs(self, lab: Lab, contents: dict[Path, bytes], advice: str = "") -> None:
        """Replace files of our own making. One that has been edited since is set aside first."""
        record = self.record(lab, "gradebook")
        ours = (read_record(record, "digests") or {"digests": []})["digests"]
        write_record(record, {"digests": sorted({*ours, *map(digest, contents.values())})})
        for path, content in contents.items():
            if path.exists() and digest(path.read_bytes()) not in ours:
                note = f"{path} had been edited, and your version is now {self.set_aside(path)}"
                warn(f"{note}. {advice}".strip(), UserWarning)
            write_file(path, content)

    def set_aside(self, path: Path) -> Path:
        """Keep a copy of a file that the instructor has worked on and that is about to change."""
        content = path.read_bytes()
        copy = path.parent / "earlier" / f"{path.stem}-{digest(content)[:6]}{path.suffix}"
        write_file(copy, content, private=True)
        return copy


@contextlib.contextmanager
def opened(folder: Path, *, create: bool = False) -> Iterator[Course]:
    """The course, for one command at a time. The system frees the lock if that command dies."""
    import filelock

    Course(folder, create=create)  # leave no lock in a folder that is not ours
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(folder / ".lock").acquire(blocking=False)
    except filelock.Timeout:
        note = "another hmimo-lab command is using it; wait for that one to finish"
        raise InputError(f"{folder} is locked: {note}") from None
    with lock:
        yield Course(folder, create=create)
