"""The files in a folder or a zip of submissions. Nothing is unpacked, and nothing is changed."""

import contextlib
import io
import os
import re
import time
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

from hmimo_lab._errors import InputError
from hmimo_lab.grading.text import one_line, plain, words

LARGEST_FILE = 50 * 2**20
_DEEPEST_ZIP = 2
_CLUTTER = re.compile(r"\.(?!\.$).+|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|timestamp\.txt")
_NAMES_ARE_UTF8 = 0x800
_WESTERN_CODE_PAGES = ("cp850", "cp1252")
_OTHER_CODE_PAGES = ("cp852", "cp1250", "cp857", "cp866", "cp1251", "gbk", "cp932", "cp949")


class File(NamedTuple):
    name: str
    modified: float
    content: bytes
    """Empty if the file is too large or cannot be read."""


class Download:
    def __init__(self, place: Path, avoided: list[Path], people: Iterable[str]) -> None:
        """The names of the `people` in the class tell one code page from another."""
        if not place.exists():
            raise InputError(f"{place} is not there; give a folder, a zip file or one notebook")
        self._place, self._root = place, place.resolve()
        # A folder that contains the course must not hand in the solutions.
        folders = [folder.resolve() for folder in avoided]
        self._avoided = [folder for folder in folders if not self._root.is_relative_to(folder)]
        self._known_words = {word for name in people for word in words(name) if len(word) > 1}
        is_zip = place.suffix.lower() == ".zip"
        self.is_one_file = place.is_file() and not is_zip
        above = (self._root.parent if self.is_one_file else self._root).parts[1:]
        self.surroundings = [self._repaired("/".join(above[-depth:])) for depth in (1, 2)]
        """The folder or the zip that holds the files: alone, and with the one above it."""

    def files(self) -> Iterator[File]:
        root = self._root
        if root.is_file() and not self.is_one_file:
            try:
                with zipfile.ZipFile(root) as archive:
                    yield from self._members(archive, "", 1)
            except (zipfile.BadZipFile, UnicodeDecodeError):
                note = "is not a readable zip file; download it again"
                raise InputError(f"{self._place} {note}") from None
            return
        for path in sorted(root.rglob("*")) if root.is_dir() else [root]:
            name = self._repaired(path.relative_to(root).as_posix() if path != root else path.name)
            if path.is_dir() or _is_clutter(name) or any(map(path.is_relative_to, self._avoided)):
                continue
            try:
                with path.open("rb") if path.is_file() else io.BytesIO() as stream:
                    file = File(name, path.stat().st_mtime, _bounded(stream))
            except OSError:
                file = File(name, 0.0, b"")
            yield from self._unpacked(file, 1)

    def _unpacked(self, file: File, depth: int) -> Iterator[File]:
        """Archives are read in memory, so no name inside one can reach the disk."""
        if depth <= _DEEPEST_ZIP and file.name.lower().endswith(".zip"):
            try:
                with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
                    yield from list(self._members(archive, file.name + "/", depth)) or [file]
                return
            except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
                pass
        yield file

    def _members(self, archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[File]:
        for member in archive.infolist():
            name = member.filename
            if not member.flag_bits & _NAMES_ARE_UTF8:
                # zipfile assumed code page 437, unless the archive gave a Unicode name as well.
                with contextlib.suppress(UnicodeEncodeError):
                    name = self._decoded(name.encode("cp437"))
            name = one_line(prefix + name.replace("\\", "/"))
            if name.endswith("/") or _is_clutter(name):
                continue
            try:
                with archive.open(member) as stream:
                    content = _bounded(stream)
            except (
                Exception
            ):  # a password, a bad checksum, or an error of any of four decompressors
                content = b""
            modified = time.mktime((*member.date_time, 0, 0, -1))
            yield from self._unpacked(File(name, modified, content), depth + 1)

    def _repaired(self, name: str) -> str:
        """`unzip` leaves a Windows name on the disk in its own code page."""
        return one_line(self._decoded(os.fsencode(name)))

    def _decoded(self, name: bytes) -> str:
        """By the code page that spells a student's name, or else gives the most small letters."""
        with contextlib.suppress(UnicodeDecodeError):
            return name.decode()

        def merit(code_page: str) -> tuple[int, bool, int]:
            text = name.decode(code_page, errors="replace")
            spelled = sum(len(word) for word in self._known_words if word in plain(text))
            return spelled, code_page in _WESTERN_CODE_PAGES, sum(map(str.islower, text))

        return name.decode(max(_WESTERN_CODE_PAGES + _OTHER_CODE_PAGES, key=merit), "replace")


def _is_clutter(name: str) -> bool:
    return any(map(_CLUTTER.fullmatch, name.split("/")))


def _bounded(stream: IO[bytes]) -> bytes:
    content = stream.read(LARGEST_FILE + 1)
    return content if len(content) <= LARGEST_FILE else b""
