"""What can become of a submission. docs/instructors.md explains each status."""

from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    GRADED = "graded"
    AWAITING_MARKS = "awaiting marks"
    MISSING = "missing"
    WITHDRAWN = "withdrawn"
    BLANK = "blank"
    CORRUPT = "corrupt file"
    WRONG_NOTEBOOK = "wrong notebook"
    TIMEOUT = "timeout"
    OUT_OF_MEMORY = "out of memory"
    CRASHED = "kernel crash"
    ABSENT_PACKAGE = "package not found"
    INTERACTIVE = "interactive code"
    FAILED_HERE = "failed only here"
    UNCLEAR_SCORE = "unclear score"
    MISPLACED = "misplaced answer"
    EDITED_TEST = "edited test"
    CHANGED_PARAMETERS = "changed parameters"
    DUPLICATED_CELL = "duplicated cell"
    DELETED_CELL = "deleted cell"
    OWNER_IN_DOUBT = "owner in doubt"
    LATE = "late"
    DOUBLE = "double submission"
    CHANGED_ANSWER = "changed since marking"
    GRADER_ERROR = "grader error"


class Problem(NamedTuple):
    status: Status
    note: str
    private: str = ""
    """For the instructor alone, because it may name another student."""
