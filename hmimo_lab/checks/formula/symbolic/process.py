"""Put questions to SymPy, with a time limit that works on every system and in any thread."""

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import hmimo_lab
from hmimo_lab.checks.formula.ranges import Domain
from hmimo_lab.checks.formula.tree import Comparison


class Question(NamedTuple):
    """`defined` says that both sides are already known to have a value throughout `domain`."""

    comparison: Comparison
    domain: Domain
    defined: bool = False


class Answer(NamedTuple):
    """`truth` applies where the `provisos` hold, and is False only for a single point.

    `unproved` are provisos on variables with a stated range, which the answer should not need.
    """

    truth: bool | None = None
    method: str = ""
    provisos: Sequence[str] = ()
    unproved: Sequence[str] = ()


def ask(questions: Sequence[Question], seconds: float) -> list[Answer]:
    """The answers to as many of the questions, in order, as there was time for."""
    if seconds <= 0:
        return []
    # The package may have been found through sys.path alone, as in a notebook.
    search_path = [str(Path(hmimo_lab.__file__).parents[1]), *filter(None, sys.path)]
    # A fixed hash seed makes SymPy take the same route, and so give the same answer, every time.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(search_path), "PYTHONHASHSEED": "0"}
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.worker", str(seconds)],
            input=pickle.dumps(list(questions)),
            capture_output=True,
            timeout=seconds,
            env=environment,
        )
    except subprocess.TimeoutExpired as expired:
        return _answers(expired.stdout or b"")
    if b"Traceback" in finished.stderr:
        cause = finished.stderr.decode(errors="replace").splitlines()[-1]
        raise OSError(f"the process that runs SymPy failed: {cause}")
    return _answers(finished.stdout)


def _answers(output: bytes) -> list[Answer]:
    return [Answer(*json.loads(line)) for line in output.split(b"\n")[:-1]]
