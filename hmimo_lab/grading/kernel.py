"""Run cells in a Jupyter kernel, within limits of time and memory. This is not a sandbox."""

import contextlib
import json
import os
import queue
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from hmimo_lab.grading.status import Status

_POLL_SECONDS = 0.05
_SECONDS_TO_START = 120
_SECONDS_TO_OBEY = 3
_MOST_TEXT, _MOST_FORMULAS, _MOST_IMAGES, _LARGEST_IMAGE = 4000, 20, 6, 2**21
_ENVIRONMENT = {
    # The cores are shared out between students.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "NBGRADER_EXECUTION": "autograde",
    # A forgotten `%pip install` must not change the instructor's environment.
    "PIP_NO_INDEX": "1",
    "PYTHONHASHSEED": "0",
}
# Python's other variables change what code does: PYTHONOPTIMIZE skips every assertion.
_FINDS_PACKAGES = ("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "PYTHONNOUSERSITE")
_SET_UP = Path(__file__).with_name("in_kernel.py")
_PREAMBLE = f"__import__('runpy').run_path({str(_SET_UP)!r})['set_up'](get_ipython())"


@dataclass(frozen=True)
class Limits:
    seconds: float = 60.0
    """For each cell."""
    gibibytes: float = 2.0
    """For the kernel together with the processes that it starts."""


@dataclass
class Output:
    text: str = ""
    images: list[str] = field(default_factory=list)
    """PNG, in base 64."""
    formulas: list[str] = field(default_factory=list)
    """What was displayed as LaTeX."""
    number: float | None = None
    """The value of the last line, if that is one number. False counts as NaN."""
    error: str = ""
    stopped: Status | None = None


def run_cells(sources: list[str], limits: Limits, cancel: threading.Event) -> list[Output]:
    """A cell that takes the kernel down is left out of a fresh run, so the others still count."""
    stopped: dict[int, Output] = {}
    while True:
        outputs = []
        with _started(limits, cancel) as kernel:
            for index, source in enumerate(sources):
                outputs.append(stopped.get(index) or kernel.run(source))
                if outputs[-1].stopped:
                    stopped[index] = outputs[-1]
                if kernel.lost:
                    break
            else:
                return outputs


class _Kernel:
    def __init__(self, manager: Any, client: Any, limits: Limits, cancel: threading.Event) -> None:
        self._manager, self._client, self._limits, self._cancel = manager, client, limits, cancel
        self._process = psutil.Process(manager.provisioner.pid)
        self._next_look = 0.0
        self.lost = False

    def run(self, source: str) -> Output:
        output = Output()
        request = self._client.execute(
            source,
            user_expressions={"number": "get_ipython().last_number()"},
            allow_stdin=False,
            stop_on_error=False,
        )
        output.stopped = self._follow(request, output, self._limits.seconds)
        self.lost = output.stopped is not None
        if output.stopped is Status.TIMEOUT:
            # An interrupted cell keeps what it had defined, which a restart would lose.
            self._manager.interrupt_kernel()
            self.lost = self._follow(request, Output(), _SECONDS_TO_OBEY) is not None
        elif not self.lost and output.error.startswith("MemoryError"):
            output.stopped = Status.OUT_OF_MEMORY
        return output

    def _follow(self, request: str, output: Output, seconds: float) -> Status | None:
        """Gather the output and then the reply, or return why neither will come."""
        deadline = time.monotonic() + seconds
        receive = self._client.get_iopub_msg
        while not (trouble := self._trouble()):
            if time.monotonic() > deadline:
                return Status.TIMEOUT
            try:
                message = receive(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if message["parent_header"].get("msg_id") != request:
                continue
            kind, content = message["msg_type"], message["content"]
            if kind == "execute_reply":
                if content["status"] != "ok":
                    error = f"{content.get('ename', 'Error')}: {content.get('evalue', '')}"
                    output.error = error.removesuffix(": ")[:_MOST_TEXT]
                elif shown := content["user_expressions"].get("number", {}).get("data"):
                    output.number = json.loads(shown["text/plain"].strip("'"))
                return None
            if content.get("execution_state") == "idle":
                receive = self._client.get_shell_msg
            _record(kind, content, output)
        return trouble

    def _trouble(self) -> Status | None:
        if self._cancel.is_set():
            raise CancelledError
        if time.monotonic() < self._next_look:
            return None
        self._next_look = time.monotonic() + _POLL_SECONDS
        if not self._manager.is_alive():
            return Status.CRASHED
        with contextlib.suppress(psutil.Error):
            family = [self._process, *self._process.children(recursive=True)]
            if sum(member.memory_info().rss for member in family) > self._limits.gibibytes * 2**30:
                return Status.OUT_OF_MEMORY
        return None


def _record(kind: str, content: dict[str, Any], output: Output) -> None:
    data = content.get("data", {}) if kind in ("display_data", "execute_result") else {}
    if image := data.get("image/png"):
        if len(output.images) < _MOST_IMAGES and len(image) < _LARGEST_IMAGE:
            output.images.append(str(image))
    elif formula := data.get("text/latex"):
        if len(output.formulas) < _MOST_FORMULAS:
            output.formulas.append(str(formula)[:_MOST_TEXT])
    elif (data or kind == "stream") and len(output.text) <= _MOST_TEXT:
        output.text += f"{data.get('text/plain', '')}\n" if data else content["text"]
        if len(output.text) > _MOST_TEXT:
            output.text = output.text[:_MOST_TEXT] + "\n[the rest is left out]"


def _inherited() -> dict[str, str]:
    return {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("PYTHON") or name in _FINDS_PACKAGES
    }


def _wait_until_heard(manager: Any, client: Any) -> None:
    """The client's own `wait_for_ready` ends with a pause, a tenth of a notebook's time."""
    deadline = time.monotonic() + _SECONDS_TO_START
    while manager.is_alive() and time.monotonic() < deadline:
        client.kernel_info()
        with contextlib.suppress(queue.Empty):
            if client.get_iopub_msg(timeout=4 * _POLL_SECONDS)["parent_header"]:
                return
    raise RuntimeError("the kernel did not start")


def _stop(manager: Any) -> None:
    # The manager would sleep until it sees the end. It still ends the processes that are left.
    if process := manager.provisioner.process:
        process.kill()
        process.wait()
    manager.shutdown_kernel(now=True)


@contextlib.contextmanager
def _started(limits: Limits, cancel: threading.Event) -> Iterator[_Kernel]:
    with contextlib.ExitStack() as stack:
        scratch = tempfile.TemporaryDirectory(prefix="lab-", ignore_cleanup_errors=True)
        folder = Path(stack.enter_context(scratch))
        (folder / "work").mkdir()
        # With no folders to search, "python3" is this interpreter, whatever else is installed.
        manager = KernelManager(
            kernel_name="python3",
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(folder / "kernel.json"),
        )
        # Kernels that start together can pick the same port. A socket's path must be short.
        if os.name == "posix" and len(bytes(folder)) < 90:
            manager.transport, manager.ip = "ipc", str(folder / "k")
        manager.start_kernel(
            cwd=str(folder / "work"),
            env=_inherited() | _ENVIRONMENT | {"IPYTHONDIR": str(folder / "ipython")},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        stack.callback(_stop, manager)
        client = manager.client()
        client.start_channels(hb=False)
        stack.callback(client.stop_channels)
        _wait_until_heard(manager, client)
        client.execute(_PREAMBLE, silent=True)
        yield _Kernel(manager, client, limits, cancel)
