import argparse
import doctest
import io
import re
import shlex
from pathlib import Path

import pytest

from hmimo_lab.cli import check, main
from hmimo_lab.formula import limits
from hmimo_lab.formula.integration import MAX_TERMS_IN_AN_INTEGRAL
from hmimo_lab.formula.limits import MAX_DPS
from hmimo_lab.formula.reader import read_expression, read_statement
from hmimo_lab.formula.reals import MAX_TERMS

MANUAL_PATH = Path(__file__).parents[2] / "docs" / "check.md"
MANUAL = MANUAL_PATH.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "code", "shown"),
    [
        (["(2M)!/M!^2 <= 4^M", "--for", "M=1..300"], 0, "holds (certified)"),
        (["--for", "M=1..300", "(2M)!/M!^2 <= 3^M"], 1, "first counterexample  M = 5"),
        (["M*L>0", "--for", "M=1..3", "--for", "L=1,2", "--dps", "30"], 0, "30 digits"),
        (["-M<=0", "--for", "M=0..3"], 0, "-M <= 0"),
        (["--for", "M=-3..3", "-M<=0"], 1, "M = -3"),
        (["U(c) < 9", "--let", "U(M) = 2^M", "--let", "c = 3"], 0, "2^3 < 9"),
        (["1 < 2", "--for", "M=1..3"], 0, "M is not in the formula"),
        (["M+1>M", "--for", "M=1..10^5", "--seconds", "1e-9"], 3, "time limit"),
    ],
)
def test_verdict_is_the_exit_code(arguments, code, shown, capsys):
    assert main(["check", *arguments]) == code
    output = capsys.readouterr().out
    assert output.startswith("read ")
    assert shown in output


@pytest.mark.parametrize(
    ("formula", "reason"),
    [("1/2M < 1", "write 1/(2*M) or (1/2)*M"), ("9**9**9**9 > 0", "read: 9^(9^(9^9)) > 0")],
)
def test_unusable_input(formula, reason, capsys):
    assert main(["check", formula]) == 2
    assert reason in capsys.readouterr().err


def test_input_is_not_run_as_python(tmp_path):
    target = tmp_path / "written"
    assert main(["check", f"open({str(target)!r}, 'w').write('1') == 1"]) == 2
    assert main(["check", "x > 0", "--for", f"x=open({str(target)!r}, 'w').write('1')"]) == 2
    assert not target.exists()


def test_formula_from_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("\\frac{22}{7}\n  > \\pi.\n"))
    assert main(["check", "-"]) == 0
    assert "22/7 > pi" in capsys.readouterr().out


def test_help_states_the_real_time_limit():
    parser = argparse.ArgumentParser()
    check.add_arguments(parser)
    assert f"time limit (default: {limits.DEFAULT_SECONDS})" in parser.format_help()


@pytest.mark.slow
def test_commands_in_the_manual_print_what_it_shows(capsys):
    examples = re.findall(r"^\$ hmimo-lab (.*)\n((?:[^$`\n].*\n)+)", MANUAL, re.MULTILINE)
    assert len(examples) == MANUAL.count("$ hmimo-lab") > 0
    for command, printed in examples:
        main(shlex.split(command))
        assert "".join(capsys.readouterr()) == printed


def test_python_example_in_the_manual():
    failed, attempted = doctest.testfile(str(MANUAL_PATH), module_relative=False, encoding="utf-8")
    assert (failed, attempted) == (0, 3)


def quoted_in_manual(start, end):
    quoted = re.findall("`([^`]+)`", MANUAL.partition(start)[2].partition(end)[0])
    assert quoted
    return quoted


def test_manual_is_right_on_what_is_read_and_what_is_refused():
    for form in quoted_in_manual("| | Examples |", "\n\n"):
        read_expression(form, ["M"])
    for form in quoted_in_manual("two things is refused", "\n\n"):
        with pytest.raises(ValueError, match=r"ambiguous|two meanings"):
            read_statement(form, ["M"])


def test_manual_states_the_real_limits():
    table = MANUAL.partition("## Limits")[2].partition("Time is")[0]
    assert re.findall(r"(?<= )\d[\d,]*", table) == [
        f"{limit:,}"
        for limit in (
            limits.MAX_LENGTH,
            limits.MAX_DEPTH,
            limits.MAX_LITERAL_EXPONENT,
            limits.MAX_POINTS,
            MAX_TERMS,
            MAX_TERMS_IN_AN_INTEGRAL,
            limits.MAX_ORDER,
            MAX_DPS,
            limits.DEFAULT_SECONDS,
            limits.MAX_SECONDS,
        )
    ]
