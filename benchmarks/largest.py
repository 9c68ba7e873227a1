"""100×100 wavelengths, which takes a quarter of an hour or more and 8 GiB."""

import hmimo_lab as hl
from benchmarks._harness import Table
from benchmarks._scale import COLUMNS, flat_disk_row, isotropic_row

BY_NAME_ONLY = True


def run() -> Table:
    return Table(COLUMNS, [flat_disk_row(100), isotropic_row(hl.Rectangle(100, 100), "100×100")])
