"""Keeping BLAS to one thread during short work.

NumPy and SciPy each ship an OpenBLAS whose idle threads spin. Code that alternates between the two
on matrices of a few hundred rows runs up to four times slower with those threads than without.
"""

import contextlib
import functools
import threading
from collections.abc import Iterator
from typing import Any

SHORT_SECONDS = 1.5

_lock = threading.Lock()
_restore = contextlib.ExitStack()
_callers = 0
_freed_threads = 1


@functools.cache
def _blas() -> Any:
    import threadpoolctl

    return threadpoolctl.ThreadpoolController().select(user_api="blas")


@contextlib.contextmanager
def threads_for(seconds: float) -> Iterator[int]:
    """Hold BLAS to one thread if the work is short, and yield how many the caller may run instead.

    The setting is shared by the whole process, so the last caller to leave restores it.
    """
    global _callers, _freed_threads
    if seconds > SHORT_SECONDS:
        yield 1
        return
    with _lock:
        if _callers == 0:
            _freed_threads = min((pool["num_threads"] for pool in _blas().info()), default=1)
            _restore.enter_context(_blas().limit(limits=1))
        _callers += 1
    try:
        yield _freed_threads
    finally:
        with _lock:
            _callers -= 1
            if _callers == 0:
                _restore.close()
