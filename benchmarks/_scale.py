"""Rows for work that is too large for a baseline, and is checked against an identity instead."""

import math

import numpy as np

import hmimo_lab as hl
from benchmarks._cases import covariance_error
from benchmarks._harness import duration
from benchmarks._memory import Measured, measure
from hmimo_lab._limits import format_bytes
from hmimo_lab.channel.apertures import Aperture
from hmimo_lab.channel.model import Decomposition

COLUMNS = "Work", "Time", "Peak memory", "Check"


def row(work: str, call: Measured, check: str) -> list[str]:
    return [work, duration(call.seconds), format_bytes(call.peak_bytes), check]


def flat_disk_row(side: int) -> list[str]:
    call = measure(hl.eigenvalues, hl.Rectangle(side, side), hl.FlatDisk(), summary=np.array)
    trace_error = abs(math.fsum(call.result) / (math.pi * side**2) - 1)
    check = f"{np.sum(call.result > 1e-4):,} exceed 1e-4; the sum is π × area to {trace_error:.0e}"
    return row(f"`eigenvalues`, flat disk, {side}×{side}", call, check)


def isotropic_row(aperture: Aperture, name: str) -> list[str]:
    call = measure(hl.decompose, aperture, hl.Isotropic(), summary=_modes_and_error)
    return row(f"`decompose`, isotropic, {name}", call, call.result)


def _modes_and_error(model: Decomposition) -> str:
    return f"{len(model.eigenvalues):,} modes; covariance error {covariance_error(model):.0e}"
