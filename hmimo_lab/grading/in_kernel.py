"""Runs inside each kernel, before the student's cells. It imports nothing of the package's."""

import json
import math
import sys
from typing import Any


def set_up(shell: Any) -> None:
    # IPython's own exit() ends the kernel a moment later, so the next cell would get the blame.
    shell.user_ns.update(exit=sys.exit, quit=sys.exit)
    # Nobody reads a traceback here, and colouring one takes longer than most tests.
    shell.InteractiveTB.set_mode("Minimal")
    shell.last_number = lambda: json.dumps(as_number(shell.last_execution_result.result))


def as_number(value: Any) -> float | None:
    """The value itself is read, since NumPy, SymPy and mpmath each print a number their own way.

    >>> import numpy as np
    >>> [as_number(each) for each in (np.float64(2), np.array([1]), np.True_, np.False_, "2", [2])]
    [2.0, 1.0, None, nan, None, None]
    """
    if getattr(value, "size", None) == 1 and hasattr(value, "item"):
        value = value.item()
    if type(value).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
        return None if value else math.nan
    try:
        return None if isinstance(value, str | bytes) else float(value)
    except (TypeError, ValueError):
        return math.nan if isinstance(value, complex) else None
    except OverflowError:
        return math.inf
