"""What an aperture will cost, worked out from its size before anything is built."""

import math
from dataclasses import dataclass

from hmimo_lab.channel import decomposition, dof
from hmimo_lab.channel.apertures import Aperture
from hmimo_lab.channel.grid import Grid, resolving_grid
from hmimo_lab.channel.kernels.closed_form import Isotropic
from hmimo_lab.channel.kernels.von_mises_fisher import VonMisesFisher

QUICK_OPERATIONS = 2e11
"""Floating-point operations that a laptop does in a few seconds."""


@dataclass(frozen=True)
class Memory:
    """Peak bytes of one call, for a kernel that is even in x and y and for one that is not."""

    call: str
    method: str
    isotropic: float
    clustered: float


@dataclass(frozen=True)
class Plan:
    physical_dof: float
    computational_dof: float
    onset_nodes: list[int]
    """The fewest nodes a side that pass the paper's threshold."""
    paper_dof: int
    exact_dof: int | None
    why_not_exact: str | None
    grid: Grid
    """The grid of `decompose` at its default tolerance."""
    memory: list[Memory]


def plan(aperture: Aperture, eps: float) -> Plan:
    """Counts, nodes and memory. The exact count is left out unless it takes only seconds.

    >>> from hmimo_lab import Rectangle
    >>> plan(Rectangle(2, 2), 1e-4).exact_dof, plan(Rectangle(900, 900), 1e-4).exact_dof
    (43, None)
    """
    paper_dof = dof.effective_dof(aperture, eps, "paper")
    exact_dof, why_not_exact = _quick_count(aperture, eps)
    accuracy = decomposition.wave_accuracy(decomposition.DEFAULT_TOL)
    return Plan(
        physical_dof=dof.physical_dof(aperture),
        computational_dof=dof.computational_dof(aperture),
        onset_nodes=[math.floor(onset) + 1 for onset in dof.onset_per_side(aperture)],
        paper_dof=paper_dof,
        exact_dof=exact_dof,
        why_not_exact=why_not_exact,
        grid=resolving_grid(aperture, Isotropic(), accuracy),
        memory=[
            _memory(aperture, "eigenvalues", "structured"),
            _memory(aperture, "decompose", "structured"),
            _memory(aperture, "decompose", "dense"),
        ],
    )


def _quick_count(aperture: Aperture, eps: float) -> tuple[int | None, str | None]:
    if len(aperture.sides) == 2 and math.prod(2 * s + 25 for s in aperture.sides) > 10_000:
        return None, "it would take more than a few seconds"
    try:
        return dof.effective_dof(aperture, eps), None
    except ValueError as refusal:
        return None, str(refusal)


def _memory(aperture: Aperture, call: str, method: str) -> Memory:
    vectors = call == "decompose"
    accuracy = decomposition.wave_accuracy(decomposition.DEFAULT_TOL)
    isotropic, clustered = (
        decomposition.peak_bytes(
            aperture, kernel, resolving_grid(aperture, kernel, accuracy), method, accuracy, vectors
        )
        for kernel in (Isotropic(), VonMisesFisher(0.5, 0.5, 10))
    )
    return Memory(call, method, isotropic, clustered)
