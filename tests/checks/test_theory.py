"""The theory pages stay in step with the ledger."""

import re
from pathlib import Path

import pytest

import hmimo_lab as hl
from hmimo_lab.checks.claims import PAGES
from hmimo_lab.checks.ledger import all_claims

THEORY = Path(__file__).parents[2] / "theory"


def text(page):
    return (THEORY / f"{page}.md").read_text(encoding="utf-8")


def ids_on(page):
    return set(re.findall(r"`([a-z][a-z0-9-]*)`", text(page)))


def test_the_pages_are_those_of_the_ledger_and_the_index_lists_them():
    pages = {path.stem for path in THEORY.glob("*.md")} - {"README"}
    assert pages == {*PAGES, "notation", "errata"}
    assert pages == set(re.findall(r"\]\(([a-z-]+)\.md\)", text("README")))


@pytest.mark.parametrize("page", PAGES)
def test_a_page_names_all_its_claims(page):
    assert {claim.id for claim in all_claims() if claim.page == page} <= ids_on(page)


@pytest.mark.parametrize("page", [*PAGES, "errata"])
def test_a_page_names_no_claim_that_is_gone(page):
    assert ids_on(page) <= {claim.id for claim in all_claims()} | set(hl.__all__)


def test_the_errata_list_every_refuted_statement_of_the_paper():
    refuted = {c.id for c in all_claims() if c.expected == "refuted" and (c.equations or c.covers)}
    assert refuted <= ids_on("errata")


def test_the_table_of_counts():
    rows = re.findall(r"^\| (line \d+|\d+×\d+) \|(.*)\|$", text("mode-counts"), re.M)
    assert len(rows) == 5
    for name, cells in rows:
        sides = [int(side) for side in re.findall(r"\d+", name)]
        aperture = hl.Line(*sides) if len(sides) == 1 else hl.Rectangle(*sides)
        counts = [
            hl.effective_dof(aperture, eps, method)
            for eps in (1e-2, 1e-4, 1e-8, 1e-12)
            for method in ("paper", "exact")
        ]
        assert [int(count) for count in re.findall(r"\d+", cells)] == counts
