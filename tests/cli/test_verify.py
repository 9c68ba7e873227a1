import json
import re
from dataclasses import replace

import pytest

from hmimo_lab.checks import ledger, verify
from hmimo_lab.checks.claim import latex, parts
from hmimo_lab.checks.html_report import _image
from hmimo_lab.cli import main


def test_the_table_shows_a_counterexample_and_its_correction(capsys):
    assert main(["verify", "rgap-printed", "51"]) == 0
    out = capsys.readouterr().out
    assert re.search(r"bound-ratio +51 +symbolic +exact +holds +rejected", out)
    assert "-59.26" in out
    assert "Corrected by rgap." in out


def test_json_has_the_promised_fields_and_admits_float64(capsys):
    assert main(["verify", "mercer", "smooth-trace", "--dps", "70", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["format_version"], report["dps"]) == (1, 70)
    rough, fine = report["claims"]
    promised = ("id", "equations", "evidence", "verdict", "expected", "near_miss_rejected")
    assert [rough[key] for key in promised] == ["mercer", [4, 5], "cited", "holds", "holds", True]
    assert (rough["arithmetic"], rough["digits"], fine["digits"]) == ("float64", None, 70)


def test_exit_codes(monkeypatch, capsys):
    assert main(["verify", "no-such-claim"]) == 2
    assert main(["verify", "smooth-trace", "--dps", "5"]) == 3
    (right,) = ledger.select("bound-ratio")
    monkeypatch.setattr(ledger, "all_claims", lambda: [replace(right, statement=right.near_miss)])
    assert main(["verify"]) == 1
    assert "NOT as expected: bound-ratio" in capsys.readouterr().out


def test_listing_runs_nothing(capsys):
    assert main(["verify", "--list", "robbins"]) == 0
    out = capsys.readouterr().out
    assert "robbins-upper" in out
    assert "holds" not in out


def test_the_html_report_is_self_contained_and_replaces_only_a_report(tmp_path, capsys):
    path = tmp_path / "report.html"
    assert main(["verify", "51", "--html", str(path)]) == 0
    assert main(["verify", "rgap", "rgap-printed", "--html", str(path)]) == 0
    page = path.read_text(encoding="utf-8")
    assert all(word in page for word in ("Counterexample", "Margin", "sympy 1.", "50 digits"))
    assert "<script" not in page
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="(.*?)"', page)
    )

    path.write_text("my notes")
    assert main(["verify", "51", "--html", str(path)]) == 2
    assert path.read_text() == "my notes"
    assert main(["verify", "51", "--html", str(tmp_path / "gone" / "report.html")]) == 2
    assert "does not exist" in capsys.readouterr().err


def test_a_reviewers_own_text_stays_text():
    own = replace(ledger.select(51)[0], id='"><i>', title="<script>", scope="a < b")
    page = verify(own).to_html()
    assert "<script>" not in page
    assert "<i>" not in page


@pytest.mark.slow
def test_every_statement_is_typeset():
    for claim in ledger.all_claims():
        for part in (*parts(claim.statement), *parts(claim.near_miss)):
            assert _image(latex(part), 12).startswith("<img"), claim.id
