"""Whose file is it? Each clue has a weight, and the student with the most gets the file."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from hmimo_lab.grading.students import ClassList, is_same_name
from hmimo_lab.grading.text import plain, words
from hmimo_lab.grading.uploads import Upload, read_upload

# The platform knows who was logged in. After that, a full name and a stamp that agree outweigh any
# id, since a number may equal an id by chance; and any clue in the path outweighs the stamp alone,
# since a copy of a neighbour's notebook carries the neighbour's.
_UPLOADER, _WHOLE_PART, _FULL_NAME, _ID_WITHIN, _STAMP = 20, 8, 7, 5, 4
_SHORTEST_ID_WITHIN = 3
# These numbers are sure only if the roster came from the same platform, which marks them so.
_OWN_NUMBERS = {"Canvas": "Canvas-", "Moodle": "Participant-"}
_DATE = re.compile(r"(?<!\d)(19|20)\d\d([-_.])\d\d\2\d\d(?!\d)")


class Owner(NamedTuple):
    students: list[str]
    """One, unless there is no clue or the clues are tied."""
    doubt: str = ""
    """What speaks against that one."""
    is_weak: bool = False
    """There is a doubt, and the path gives little to set against it."""


def find_owner(path: str, stamp: str, students: ClassList) -> Owner:
    """`stamp` is the id of the student to whom the notebook was handed, if it still says."""
    upload = read_upload(path)
    stamped = students.with_id(stamp)
    by_path = _uploader(upload, stamped, students)
    if not by_path:
        if upload.platform == "Canvas" and re.search(r"(?i)\d|^lab$", upload.name):
            upload = Upload(rest=path)  # lab1_0042_2_final.ipynb only looks like Canvas's
        by_path = _typed(upload, students)
    weights = by_path + Counter({stamped: _STAMP} if stamped else {})
    leaders = [student for student in weights if weights[student] == max(weights.values())]
    if len(leaders) != 1:
        return Owner(leaders)

    (owner,) = leaders
    doubts = []
    if stamp and stamped != owner:
        doubts.append(f"the notebook was handed to {stamp}")
    # A namesake, whom the platform's own number rules out, is no cause for doubt.
    if by_path[owner] <= _UPLOADER and (others := [each for each in by_path if each != owner]):
        doubts.append(f"the path names {' and '.join(others)}")
    name = students[owner].name
    is_stranger = upload.name and name and not is_same_name(upload.name, name)
    if by_path[owner] < _UPLOADER and is_stranger and owner not in students.holders(upload.name):
        doubts.append(f"{upload.platform} names {upload.name!r}")
    return Owner(leaders, ", and ".join(doubts), bool(doubts) and by_path[owner] < _FULL_NAME)


def _uploader(upload: Upload, stamped: str | None, students: ClassList) -> Counter[str]:
    """Whom the platform's part of the path names."""
    # Blackboard's path does not show which underscore ends the assignment's title.
    pieces = upload.account.split("_")
    endings = ("_".join(pieces[start:]) for start in range(len(pieces)))
    prefix = _OWN_NUMBERS.get(upload.platform, "")
    if holders := next(filter(None, (students.holders(prefix + each) for each in endings)), []):
        return Counter(dict.fromkeys(holders, _UPLOADER))

    shown = plain(upload.name)
    named = [student for student, each in students.items() if shown in _spellings(each.name)]
    if stamped and is_same_name(upload.name, students[stamped].name):
        named.append(stamped)
    listed = students.holders(upload.account) if upload.platform == "Canvas" else []
    return Counter({each: _UPLOADER + _ID_WITHIN * (each in listed) for each in named})


def _typed(upload: Upload, students: ClassList) -> Counter[str]:
    """Whom the rest of the path names, without the platform's numbers and any dates."""
    path = _DATE.sub(" ", f"{upload.name}/{upload.rest}")
    found = words(path)
    runs = {"".join(found[a:b]) for a, b in itertools.combinations(range(len(found) + 1), 2)}
    names = {s: each.name for s, each in students.items() if len(words(each.name)) > 1}
    names = {student: name for student, name in names.items() if _spellings(name) & runs}
    ids = {s: text for s, each in students.items() for text in each.ids if _has_id(path, text)}

    # In "Mary Ann Lee", neither the name "Ann Lee" nor the id "ann" counts.
    longer = [set(words(text)) for text in (*names.values(), *ids.values())]
    weights: Counter[str] = Counter()
    for clues, weight in ((ids, _ID_WITHIN), (names, _FULL_NAME)):
        for student, text in clues.items():
            if not any(set(words(text)) < other for other in longer):
                weights[student] = weight
    for student in {s for part in _parts(upload.rest) for s in students.holders(part)}:
        weights[student] = _WHOLE_PART + weights[student] * (student in names)
    if upload.platform == "Canvas":  # the instructor's own roster may use Canvas's numbers
        weights |= Counter(dict.fromkeys(students.holders(upload.account), _STAMP - 1))
    return weights


def _parts(path: str) -> Iterator[str]:
    """The folders, and the files without their endings."""
    *folders, file = path.split("/")
    yield from (re.sub(r"(?i)\.zip$", "", folder) for folder in folders)
    yield PurePosixPath(file).stem


def _has_id(path: str, student: str) -> bool:
    if len(student) < _SHORTEST_ID_WITHIN or student.lower() not in path.lower():
        return False
    return bool(re.search(rf"(?<![^\W_]){re.escape(student)}(?![^\W_])", path, re.IGNORECASE))


@functools.cache
def _spellings(name: str) -> set[str]:
    """
    >>> sorted(_spellings("Ana Pérez"))
    ['anaperez', 'perezana']
    """
    parts = words(name)
    return {"".join(parts[start:] + parts[:start]) for start in range(len(parts))}
