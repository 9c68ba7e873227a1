"""Run JupyterLab on a course folder."""

import os
import sys
from pathlib import Path

from hmimo_lab.teaching.course import FIRST_NOTEBOOK


def lab_arguments(folder: Path, port: int | None = None) -> list[str]:
    arguments = [
        "--ip=127.0.0.1",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}",
    ]
    if port is not None:
        arguments.append(f"--port={port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        arguments.append("--allow-root")
    if not has_browser():
        arguments.append("--no-browser")
    return arguments


def has_browser() -> bool:
    """Without a display, Python would open a text browser on top of Jupyter's messages."""
    settings = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, settings))


def run_lab(folder: Path, port: int | None = None) -> None:
    """Turn this process into the JupyterLab server, until it is stopped."""
    settings = [os.environ.get("JUPYTER_CONFIG_PATH"), str(Path(__file__).with_name("jupyter"))]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    # A "python3" kernel of the user's own would not have hmimo-lab installed.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(lab_arguments(folder, port))
