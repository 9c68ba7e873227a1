"""A progress bar for long work."""

import sys
import threading
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

LONG_ON_A_TERMINAL, LONG_IN_A_NOTEBOOK = 2.0, 15.0
TICK_SECONDS = 1.0


def progress(steps: Iterable[T], label: str, seconds: list[float]) -> Iterator[T]:
    """Yield from `steps`, whose expected durations are `seconds`, with a bar if the sum is long.

    Going by the estimate and not by the clock means that a notebook stores the same output on a
    slow machine as on a quick one. Files and pipes never get a bar.
    """
    if sum(seconds) < _long_enough():
        yield from steps
        return
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(total=sum(seconds), desc=label, leave=False, bar_format=layout) as bar:
        finished = threading.Event()

        def keep_the_clock_running() -> None:
            # One step can be a single call of LAPACK that lasts minutes.
            while not finished.wait(TICK_SECONDS):
                bar.refresh()

        clock = threading.Thread(target=keep_the_clock_running, daemon=True)
        clock.start()
        try:
            for step, share in zip(steps, seconds, strict=True):
                yield step
                bar.update(min(share, bar.total - bar.n))
        finally:
            finished.set()
            clock.join()


def _long_enough() -> float:
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return LONG_IN_A_NOTEBOOK
    return LONG_ON_A_TERMINAL if sys.stderr and sys.stderr.isatty() else float("inf")
