"""Write a file whole or not at all: half a notebook would later pass for a user's own."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path


def write_file(path: Path, content: bytes, *, private: bool = False) -> None:
    """A file that is there keeps its mode and its group, and a link to it stays a link."""
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".partial-{secrets.token_hex(6)}")
    try:
        partial.touch(0o600 if private or target.exists() else 0o666)
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            _copy_permissions(target, partial)
        partial.replace(target)
    except PermissionError:
        raise PermissionError(f"cannot write {path}: it is read-only, or open elsewhere") from None
    finally:
        partial.unlink(missing_ok=True)


def _copy_permissions(source: Path, target: Path) -> None:
    # Windows has no groups, and some network drives have no modes.
    with contextlib.suppress(AttributeError, OSError):
        os.chown(target, -1, source.stat().st_gid)
    with contextlib.suppress(OSError):
        shutil.copymode(source, target)
