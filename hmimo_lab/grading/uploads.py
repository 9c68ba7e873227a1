"""What a learning platform writes into the name of a file that was handed in."""

import contextlib
import re
from datetime import datetime
from typing import NamedTuple

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
# Each matches from the start of a folder's or a file's name, up to what the student typed.
_LAYOUTS = {
    # Ana Pérez_817_assignsubmission_file/lab1.ipynb
    "Moodle": r"(?P<name>[^/]+?)_(?P<account>\d+)_assignsubmission_[a-z]+(_?/|_)",
    # Lab 1_aperez_attempt_2026-11-03-22-02-11_lab1.ipynb, with "attempt" in the site's language
    "Blackboard": r"[^/]*?_(?P<account>[^/]+)_[^\W\d_]+_(?P<order>\d{4}(-\d\d){5})_?",
    # 5001-77 - Ana Pérez - Nov 3, 2026 1002 PM/lab1.ipynb
    "Brightspace": (
        r"\d+-\d+ ?- ?(?P<name>[^/]+?) ?- (?P<date>[^/-]*\d{4}[^/-]*?|\d{4}-\d\d-\d\d[^/-]*?)"
        r"(/| ?- |(?=\.zip/))"
    ),
    # perezana_LATE_3102_500001_lab1.ipynb: the user's number, then the file's
    "Canvas": r"(?P<name>(?:[^\W_]|-)+)_(?P<late>(?i:late)_)?(?P<account>\d+)_(?P<order>\d+)_",
}


class Upload(NamedTuple):
    platform: str = ""
    prefix: str = ""
    """The platform's part of the path. It also routes a feedback file back."""
    rest: str = ""
    """The parts of the path that people typed."""
    name: str = ""
    account: str = ""
    order: int | None = None
    """Greater for a later upload to the same platform."""
    is_late: bool = False

    @property
    def uploader(self) -> str:
        return self.account or self.name

    @property
    def is_receipt(self) -> bool:
        """Blackboard adds a text file to each attempt."""
        return self.platform == "Blackboard" and self.rest.split("/")[-1] == ".txt"


def read_upload(path: str) -> Upload:
    """
    >>> upload = read_upload("all/5001-77 - Ana Pérez - Nov 3, 2026 1002 PM/lab1.ipynb")
    >>> upload.name, upload.order, upload.rest
    ('Ana Pérez', 202611032202, 'all/lab1.ipynb')
    """
    for platform, layout in _LAYOUTS.items():
        if found := re.search(rf"(?:^|(?<=/)){layout}", path):
            fields = found.groupdict("")
            digits = re.sub(r"\D", "", fields.get("order", ""))
            return Upload(
                platform,
                found[0],
                path[: found.start()] + path[found.end() :],
                fields.get("name", "").removeprefix("Participant"),  # Moodle's blind marking
                fields.get("account", ""),
                int(digits) if digits else _minute(fields.get("date", "")),
                bool(fields.get("late")),
            )
    return Upload(rest=path)


def _minute(text: str) -> int | None:
    """As YYYYMMDDhhmm. None for a month that is not in English, or for 03-11, which is ambiguous.

    >>> _minute("Nov 3, 2026 1202 AM"), _minute("03 November, 2026 9_05 PM"), _minute("3.11.2026")
    (202611030002, 202611032105, None)
    """
    day = r"(?:(?P<month>[a-z]+)\.? (?P<day>\d+)|(?P<day_first>\d+) (?P<month_last>[a-z]+)\.?)"
    clock = r"(?P<hour>\d\d?)[:_. ]?(?P<minute>\d\d)(?: ?(?P<half>[ap])\.?m\.?)?"
    found = re.match(rf"{day},? (?P<year>\d{{4}}),? {clock}(?!\d)", text.lower())
    if found:
        month = (found["month"] or found["month_last"])[:3]
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + 12 * (found["half"] == "p")
        with contextlib.suppress(ValueError, OverflowError):
            date = (
                int(found["year"]),
                _MONTHS.index(month) + 1,
                int(found["day"] or found["day_first"]),
            )
            return int(f"{datetime(*date, hour, int(found['minute'])):%Y%m%d%H%M}")
    return None
