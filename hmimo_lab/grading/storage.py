"""Records that carry a format version."""

import hashlib
import json
from pathlib import Path
from typing import Any

from hmimo_lab._errors import InputError
from hmimo_lab.teaching.files import write_file

FORMAT = 2
"""Version 1 differs in `collected.json`, which `receipts` migrates, and lacks some records."""


def digest(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:16]


def write_record(path: Path, record: dict[str, Any]) -> None:
    write_file(path, json.dumps({"format": FORMAT} | record, indent=1).encode(), private=True)


def read_record(path: Path, *keys: str, **defaults: Any) -> dict[str, Any] | None:
    """The record, which must have `keys` and may have the others, or None if there is none."""
    try:
        record = json.loads(path.read_bytes())
        version = int(record["format"])
        if version <= FORMAT:
            return {key: (defaults | record)[key] for key in (*keys, *defaults)}
    except FileNotFoundError:
        return None
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path} is damaged, or is not hmimo-lab's; restore it") from None
    raise InputError(
        f"{path} was written by a newer hmimo-lab (format {version}; this one reads up to "
        f"{FORMAT}). Upgrade hmimo-lab"
    )
