"""How large a question may be, and how long it may take."""

import time

MAX_LENGTH = 2_000
MAX_DEPTH = 50
MAX_LITERAL_EXPONENT = 4_000
# A value may lie between 10**-MAX_DECADES and 10**MAX_DECADES, or be zero.
MAX_DECADES = 10_000_000
MAX_ORDER = 2_000
MAX_POINTS = 100_000
MAX_DPS = 1_000
# Near a tie the precision rises as far as this.
TIE_DIGITS = 4_000
DEFAULT_SECONDS = 20
MAX_SECONDS = 3_600


class OutOfTimeError(Exception):
    """The time limit has passed. It ends a search, and never reaches the caller."""


class Deadline:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + seconds

    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if time.monotonic() > self._end:
            raise OutOfTimeError
