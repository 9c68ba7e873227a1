"""Files that are written whole or not at all, and records that carry a format version."""

import hashlib
import json
import os
import secrets
from pathlib import Path
from typing import Any

FORMAT = 1


def digest(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:16]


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


def write_record(path: Path, record: dict[str, Any]) -> None:
    write_file(path, json.dumps({"format": FORMAT} | record, indent=1).encode(), private=True)


def read_record(path: Path, *keys: str) -> dict[str, Any] | None:
    """The record, which must have `keys`, or None if there is no such file."""
    try:
        record = json.loads(path.read_bytes())
        version = int(record["format"])
        if version <= FORMAT:
            return {key: record[key] for key in keys}
    except FileNotFoundError:
        return None
    except (KeyError, TypeError, ValueError):
        raise ValueError(f"{path} is damaged, or is not hmimo-lab's; restore it") from None
    raise ValueError(
        f"{path} was written by a newer hmimo-lab (format {version}; this one reads up to "
        f"{FORMAT}). Upgrade hmimo-lab"
    )
