"""Who is in the class, and when two ids or two names are the same student's."""

import functools
from collections import defaultdict
from typing import NamedTuple

from hmimo_lab._errors import InputError
from hmimo_lab.grading.text import words


class Student(NamedTuple):
    name: str
    ids: list[str]
    """The course's id for them, and any others that a roster gave."""


class ClassList(dict[str, Student]):
    def holders(self, text: str) -> list[str]:
        """Whose id it is. The course's own ids come before the others."""
        return self._index.get(identity(text), [])

    def with_id(self, text: str) -> str | None:
        """By the course's own ids alone."""
        return next((each for each in self.holders(text) if identity(each) == identity(text)), None)

    def named(self, text: str) -> str:
        """The student whom the instructor means, among those who were given a lab."""
        if (student := self.with_id(text)) is None:
            raise InputError(f"no student with the id {text!r} was given this lab")
        return student

    @functools.cached_property
    def _index(self) -> dict[str, list[str]]:
        others = defaultdict(list)
        for student, each in self.items():
            for key in set(map(identity, each.ids)):
                others[key].append(student)
        return dict(others) | {identity(student): [student] for student in self}


def identity(student: str) -> str:
    """The same for ids that a file system or a spreadsheet would confuse.

    >>> identity("0042") == identity("42"), identity("AB1") == identity("ab1")
    (True, True)
    """
    return student.lstrip("0") or "0" if student.isdigit() else student.casefold()


def is_same_name(one: str, other: str) -> bool:
    """In any order, and with a middle name more or less.

    >>> is_same_name("Pérez, Ana", "Ana M. Perez"), is_same_name("Ann Lee", "Joanne Leeds")
    (True, False)
    """
    short, long = sorted((set(words(one)), set(words(other))), key=len)
    return short <= long if len(short) > 1 else bool(short) and short == long
