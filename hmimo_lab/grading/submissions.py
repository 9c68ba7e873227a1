"""Choose which of a student's files is graded, and keep a copy of each."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from hmimo_lab._errors import InputError
from hmimo_lab.grading.assembly import assemble
from hmimo_lab.grading.candidates import Candidate, are_tied, best_first, displaces, platform_order
from hmimo_lab.grading.course_folder import Course, Issue
from hmimo_lab.grading.download import Download, File
from hmimo_lab.grading.ownership import Owner, find_owner
from hmimo_lab.grading.receipts import Dossier, Receipt
from hmimo_lab.grading.returned import read_returned
from hmimo_lab.grading.source import Lab
from hmimo_lab.grading.storage import digest
from hmimo_lab.grading.students import ClassList
from hmimo_lab.grading.tables import as_csv
from hmimo_lab.grading.uploads import read_upload
from hmimo_lab.teaching.files import write_file


class Collection(NamedTuple):
    unused: list[tuple[str, str]]
    """Each file of this batch that is not graded, with the reason."""
    replaced: list[str]


def collect(course: Course, lab: Lab, dossiers: dict[str, Dossier], place: Path) -> Collection:
    """Add the files at `place` to the `dossiers`."""
    students = course.class_list(dossiers)
    download = Download(place, course.own_folders, course.names.values())
    files = list(download.files())
    if not files:
        raise InputError(f"{place} holds no files")

    collection, owned, tied = Collection([], []), defaultdict(list), []
    for file, owner in _with_owners(files, download.surroundings, lab, students):
        if len(owner.students) == 1:
            owned[owner.students[0]].append((file, owner))
        else:
            whom = " and ".join(owner.students) or f"no student who was given lab {lab.number}"
            collection.unused.append((file.name, f"unmatched: it names {whom}"))
            tied += [(dossiers[student], file) for student in owner.students]
    issues = course.issues(lab)
    for student, theirs in owned.items():
        desk = Desk(course, lab, student, issues[student], dossiers[student])
        desk.receive(theirs, collection, is_chosen=download.is_one_file)
    for dossier, file in tied:
        dossier.rivals = list(dict.fromkeys([*dossier.rivals, file.name]))
    unused = as_csv([("file", "why it was not graded"), *collection.unused])
    write_file(course.grades(lab, "-unused.csv"), unused)
    return collection


def _with_owners(
    files: list[File], surroundings: list[str], lab: Lab, students: ClassList
) -> list[tuple[File, Owner]]:
    stamps = [found.stamp if (found := read_returned(f.content, lab)) else "" for f in files]
    # Given one student's own file or folder, the clue may be in a folder above it.
    tops = {PurePosixPath(file.name.split("/")[0]).stem for file in files}
    is_labelled = any(map(students.holders, tops)) or any(
        read_upload(f.name).platform for f in files
    )
    if len(set(filter(None, stamps))) <= 1 and not is_labelled:
        starts = (f"{folders}/" for folders in surroundings)
        start = next((each for each in starts if find_owner(each, "", students).students), "")
        files = [file._replace(name=start + file.name) for file in files]
    return [
        (file, find_owner(file.name, stamp, students))
        for file, stamp in zip(files, stamps, strict=True)
    ]


@dataclass
class Desk:
    """All that can happen to one student's dossier."""

    course: Course
    lab: Lab
    student: str
    issue: Issue
    dossier: Dossier

    def receive(
        self, files: list[tuple[File, Owner]], collection: Collection, *, is_chosen: bool
    ) -> None:
        """A file that `is_chosen` by the instructor is taken even if it is the older one."""
        withdrawn = {receipt.version for receipt in self.dossier.withdrawn}
        candidates = []
        for file, owner in files:
            version = digest(file.content)
            if version in withdrawn:
                collection.unused.append((file.name, f"it was withdrawn from {self.student}"))
            else:
                receipt = Receipt(file.name, version, file.modified, owner.doubt, owner.is_weak)
                candidates.append(self._candidate(receipt, file.content))
        if not candidates:
            return

        candidates = best_first(candidates)
        fresh = [each for each in candidates if is_chosen or self._is_fresh(each.receipt)]
        standing = self._standing(candidates)
        if fresh and (standing is None or displaces(fresh[0], standing, is_chosen)):
            if standing and standing.receipt.version != fresh[0].receipt.version:
                collection.replaced.append(self.student)
            self._take(fresh[0])
            rivals = [each for each in candidates if each.may_hold_work]
            if standing and not is_chosen and are_tied(fresh[0], standing):
                rivals.append(standing)
        else:
            assert standing is not None
            rivals = [each for each in candidates if self._may_be_newer(each, standing, candidates)]
        self._flag(rivals)
        self._file_away(candidates, collection)

    def withdraw(self) -> Receipt:
        """The best of the student's other files, if there is one, takes its place."""
        receipt = self.dossier.taken
        if receipt is None:
            raise InputError(f"{self.student} has no submission for lab {self.lab.number}")
        self.dossier.withdrawn.append(receipt)
        self.dossier.enclosures.pop(receipt.version, None)
        self.dossier.taken, self.dossier.rivals = None, []
        if others := best_first([self._stored(each) for each in self.dossier.passed_over]):
            self._take(others[0])
            self._flag([each for each in others if each.may_hold_work])
        return receipt

    def reinstate(self) -> Receipt:
        """Undo the last withdrawal."""
        if not self.dossier.withdrawn:
            raise InputError(f"nothing was withdrawn from {self.student} in lab {self.lab.number}")
        restored = self._stored(self.dossier.withdrawn.pop())
        self._take(restored)
        others = map(self._stored, self.dossier.passed_over)
        self._flag([each for each in others if each.may_hold_work])
        return restored.receipt

    def _candidate(self, receipt: Receipt, content: bytes) -> Candidate:
        return Candidate(receipt, content, assemble(content, self.lab, self.issue))

    def _stored(self, receipt: Receipt) -> Candidate:
        copy = self.course.collected(self.lab, self.student, receipt.version)
        return self._candidate(receipt, copy.read_bytes() if copy.exists() else b"")

    def _is_fresh(self, receipt: Receipt) -> bool:
        """Not seen before, or else uploaded again. A file's own time changes with each download."""
        seen = filter(None, [self.dossier.taken, *self.dossier.passed_over])
        orders = (
            platform_order([receipt, each]) for each in seen if each.version == receipt.version
        )
        return all(order and order[0] > order[1] for order in orders)

    def _may_be_newer(self, each: Candidate, standing: Candidate, batch: list[Candidate]) -> bool:
        """Whether the instructor should look at a file that does not displace the one standing."""
        receipt = each.receipt
        if (orders := platform_order([receipt, standing.receipt])) and orders[0] < orders[1]:
            return False
        if each.is_enclosure:
            return receipt.version not in self.dossier.enclosures
        if self._is_fresh(receipt):
            return each.may_hold_work
        # An old download unpacked again, or a student who went back to their first version.
        seen = [old for old in self.dossier.passed_over if old.version == receipt.version]
        times = [old.modified for old in (*seen, standing.receipt)]
        is_alone = all(other.receipt.version != standing.receipt.version for other in batch)
        return is_alone and each.may_hold_work and receipt.modified > max(times)

    def _standing(self, candidates: list[Candidate]) -> Candidate | None:
        """The file that was taken before, with its time by this batch's clock if it is in it."""
        taken = self.dossier.taken
        if taken is None:
            return None
        times = [e.receipt.modified for e in candidates if e.receipt.version == taken.version]
        return self._stored(replace(taken, modified=max(times, default=taken.modified)))

    def _take(self, candidate: Candidate) -> None:
        dossier, version = self.dossier, candidate.receipt.version
        earlier = filter(None, [*dossier.passed_over, dossier.taken])
        dossier.passed_over = [receipt for receipt in earlier if receipt.version != version]
        dossier.taken, dossier.rivals = candidate.receipt, []

    def _flag(self, rivals: list[Candidate]) -> None:
        taken = self.dossier.taken
        names = [
            self._named(e.receipt) for e in rivals if taken and e.receipt.version != taken.version
        ]
        self.dossier.rivals = list(dict.fromkeys([*self.dossier.rivals, *names]))

    def _named(self, receipt: Receipt) -> str:
        """Each of Moodle's downloads gives a student's file the same path."""
        if self.dossier.taken and self.dossier.taken.origin == receipt.origin:
            copy = self.course.collected(self.lab, self.student, receipt.version)
            return copy.relative_to(self.course.folder).as_posix()
        return receipt.origin

    def _file_away(self, candidates: list[Candidate], collection: Collection) -> None:
        """Keep a copy of each notebook, and say of each file that is not graded why."""
        dossier, taken = self.dossier, self.dossier.taken
        assert taken is not None
        for each in candidates:
            receipt, is_taken = each.receipt, each.receipt.version == taken.version
            copy = self.course.collected(self.lab, self.student, receipt.version)
            if (is_taken or each.is_notebook) and not copy.exists():
                write_file(copy, each.content)
            if not is_taken and each.is_notebook and self._is_fresh(receipt):
                dossier.passed_over.append(receipt)
            if each.is_enclosure:
                dossier.enclosures[receipt.version] = receipt.origin
            if not is_taken or receipt.origin != taken.origin:
                collection.unused.append((receipt.origin, self._why_unused(each, taken)))

    def _why_unused(self, candidate: Candidate, taken: Receipt) -> str:
        if candidate.receipt.version == taken.version:
            return f"the same as {taken.origin}"
        is_namesake = candidate.receipt.origin == taken.origin
        stands = f"{'another file of this name' if is_namesake else taken.origin} stands"
        if not candidate.reading.has_work:
            return f"from {self.student}, but {candidate.reading.problems[0].note}; {stands}"
        return f"from {self.student}, but {stands}; to take this one instead, grade it alone"
