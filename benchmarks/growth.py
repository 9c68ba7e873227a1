"""How time and memory grow with the aperture."""

import math

import hmimo_lab as hl
from benchmarks._cases import covariance_error
from benchmarks._harness import Table, duration
from benchmarks._memory import Measured, measure
from hmimo_lab._limits import format_bytes
from hmimo_lab.channel.model import Decomposition

SIDES = 5, 10, 20, 30, 40, 50
FITTED_FROM = 30


def run() -> Table:
    rows, calls = [], {}
    for side in SIDES:
        problem = hl.Rectangle(side, side), hl.Isotropic()
        values = measure(hl.eigenvalues, *problem)
        model = measure(hl.decompose, *problem, summary=_describe)
        calls[side] = values, model
        nodes, modes, error = model.result
        costs = *_costs(values), *_costs(model)
        rows.append([f"{side}×{side}", f"{nodes}²", f"{modes:,}", *costs, f"{error:.0e}"])

    stretch = math.log(SIDES[-1] / FITTED_FROM)
    powers = [
        f"$L^{{{math.log(ratio) / stretch:.1f}}}$"
        for small, large in zip(calls[FITTED_FROM], calls[SIDES[-1]], strict=True)
        for ratio in (large.seconds / small.seconds, large.added_bytes / small.added_bytes)
    ]
    rows.append([f"from {FITTED_FROM} to {SIDES[-1]}", "", "", *powers, ""])
    costs = "`eigenvalues`", "Its memory", "`decompose`", "Its memory"
    return Table(["Aperture", "Nodes", "Modes", *costs, "Covariance error"], rows)


def _describe(model: Decomposition) -> tuple[int, int, float]:
    nodes = model.nodes if isinstance(model.nodes, int) else model.nodes[0]
    return nodes, len(model.eigenvalues), covariance_error(model)


def _costs(call: Measured) -> tuple[str, str]:
    return duration(call.seconds), format_bytes(call.added_bytes)
