"""Which of two files from one student is the better, and which the newer."""

from dataclasses import dataclass

from hmimo_lab.grading.assembly import Assembly
from hmimo_lab.grading.receipts import Receipt
from hmimo_lab.grading.uploads import read_upload

_ZIP_CLOCK_TICK = 2.0


@dataclass(frozen=True)
class Candidate:
    receipt: Receipt
    content: bytes
    reading: Assembly

    @property
    def is_notebook(self) -> bool:
        return self.reading.is_this_lab or self.receipt.origin.lower().endswith(".ipynb")

    @property
    def is_enclosure(self) -> bool:
        """Something that may come with the lab's notebook, such as a photograph of a derivation."""
        is_usable = self.reading.is_this_lab or self.may_hold_work
        return not is_usable and not read_upload(self.receipt.origin).is_receipt

    @property
    def may_hold_work(self) -> bool:
        return self.reading.has_work or (self.is_notebook and self.reading.is_corrupt)

    @property
    def merit(self) -> tuple[bool, ...]:
        reading = self.reading
        return reading.has_work, reading.is_this_lab, self.is_notebook, not self.receipt.is_weak


def platform_order(receipts: list[Receipt]) -> list[int] | None:
    """The platform's own order of the uploads, if it gives one for each."""
    uploads = [read_upload(receipt.origin) for receipt in receipts]
    orders = [upload.order for upload in uploads if upload.order is not None]
    is_comparable = len(orders) == len(uploads) and len({each.platform for each in uploads}) == 1
    return orders if is_comparable else None


def best_first(candidates: list[Candidate]) -> list[Candidate]:
    """The newest file that holds work on this lab, or else the nearest thing to it."""
    is_ordered = (
        platform_order([each.receipt for each in candidates if each.is_notebook]) is not None
    )

    def rank(each: Candidate) -> tuple[tuple[bool, ...], int, float, str]:
        order = read_upload(each.receipt.origin).order if is_ordered else None
        return each.merit, order or 0, each.receipt.modified, each.receipt.origin

    return sorted(candidates, key=rank, reverse=True)


def _lead(new: Candidate, old: Candidate) -> float:
    """Positive if `new` is the later one, and 0 if nothing tells."""
    orders = platform_order([new.receipt, old.receipt])
    if orders and orders[0] != orders[1]:
        return orders[0] - orders[1]
    lead = new.receipt.modified - old.receipt.modified
    may_be_rounded_down = new.receipt.modified % _ZIP_CLOCK_TICK == 0
    return 0 if may_be_rounded_down and -_ZIP_CLOCK_TICK < lead < 0 else lead


def displaces(new: Candidate, old: Candidate, is_chosen: bool) -> bool:
    if is_chosen:
        return new.reading.has_work or not old.reading.has_work
    return (new.merit, _lead(new, old)) >= (old.merit, 0)


def are_tied(new: Candidate, old: Candidate) -> bool:
    """Time alone does not put `new` ahead of work that was graded."""
    return old.reading.has_work and _lead(new, old) <= 0
