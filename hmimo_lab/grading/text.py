"""Text as it comes from other people's machines: its encoding, and forms in which to compare it."""

import codecs
import functools
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from hmimo_lab._errors import InputError, warn

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\ufeff\ufffe\uffff]")
# Read as Western, other scripts give runs of accents, or a sign in the middle of a word.
_NOT_WESTERN = re.compile(r"[À-ÿ][^\x00-\x7f]{3}|[\x00\ufffd]|[^\W\d][¡-¬®¯³¶¸-º¼-¿‚„†‡ˆ‰][^\W\d]")
_REMEDY = "save it as CSV UTF-8, or name its code page, as in --encoding cp1250, cp1251 or gbk"


class Decoded(NamedTuple):
    text: str
    is_guess: bool
    """A code page leaves no mark, so Windows-1252 was assumed."""


def plain(text: str) -> str:
    """Lower case, with only the letters and digits and no accents.

    >>> plain("Matrícula No.")
    'matriculano'
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


@functools.cache
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("Peña_José (2)")
    ('pena', 'jose', '2')
    """
    return tuple(plain(word) for word in re.findall(r"[^\W_]+", text))


def one_line(text: str) -> str:
    """Composed accents, single spaces, and nothing that a terminal or a spreadsheet would obey."""
    text = _INVISIBLE.sub("", text.encode(errors="replace").decode())
    return " ".join(unicodedata.normalize("NFC", text).split())


def decode(path: Path, content: bytes, encoding: str | None) -> Decoded:
    declared = next((v for mark, v in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    if declared is None and 0 in content[:2]:
        declared = "utf-16-le" if content[0] else "utf-16-be"
    if declared is None and content.startswith(codecs.BOM_UTF8):
        declared = "utf-8-sig"
    try:
        return Decoded(content.decode(declared or encoding or "utf-8"), False)
    except LookupError:
        raise InputError(f"--encoding must name one, such as cp1250, got {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = len(content[: error.start + 1].splitlines())
        as_utf8 = content.decode(errors="replace")
        is_mostly_utf8 = len(re.findall(r"[^\x00-\x7f]", as_utf8)) > 2 * as_utf8.count("\ufffd")
        if declared or encoding or is_mostly_utf8:
            name = declared or encoding or "utf-8"
            raise InputError(f"{path}, line {line}: a character is not valid {name}") from None
    return Decoded(content.decode("cp1252", errors="replace"), True)


def check_guess(path: Path, lines: dict[int, str]) -> None:
    """Refuse what cannot be Western text, and show the user a line of what may be."""
    for number, line in lines.items():
        if _NOT_WESTERN.search(line):
            raise InputError(f"{path}, line {number}: {line[:80]!r} is not UTF-8 text; {_REMEDY}")
    if number := next((number for number, line in lines.items() if not line.isascii()), 0):
        warn(
            f"{path} is not UTF-8, and was read as Windows-1252. Line {number} is then "
            f"{lines[number][:80]!r}; if that is wrong, {_REMEDY}",
            UserWarning,
        )
