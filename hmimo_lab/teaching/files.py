"""Write a file whole or not at all: half a notebook would later pass for a user's own."""

import os
import secrets
from pathlib import Path


def write_file(path: Path, content: bytes, *, private: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".partial-{secrets.token_hex(6)}")
    try:
        partial.touch(0o600 if private else 0o666)
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except PermissionError:
        raise PermissionError(f"cannot write {path}: it is read-only, or open elsewhere") from None
    finally:
        partial.unlink(missing_ok=True)
