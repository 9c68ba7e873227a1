"""Markdown with LaTeX, as HTML with MathML. It makes no link, loads nothing, and obeys no HTML."""

import itertools
import re
from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markupsafe import Markup
from math_core import LatexError, LatexToMathML

# As in Jupyter, formulas are set aside first, so that Markdown leaves their * and _ and \\ alone.
_FORMULA = re.compile(
    r"(?P<skipped>(?P<ticks>`+)(?!`).*?(?P=ticks)|\\\$)"
    r"|\$\$(?P<display>.+?)\$\$"
    r"|\\?\\\[(?P<brackets>.+?)\\?\\\]"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})"
    r"|\\?\\\((?P<parentheses>.+?)\\?\\\)"
    r"|\$(?P<inline>(?:[^$\\\n]|\\.|\n(?![ \t]*\n))+)\$",
    re.DOTALL,
)
_IMAGE = re.compile(
    r"!\[[^\]\n]*\]\((?P<markdown>(?:attachment|data):(?:[^()\n]|\([^()\n]*\))+)\)"
    r"|<img\b[^<>]*?\bsrc=[\"'](?P<html>(?:attachment|data):[^\"']+)[\"'][^<>]*>"
)
_SAFE_IMAGE = re.compile(r"data:image/(png|jpe?g|gif|webp|bmp|svg\+xml);base64,[A-Za-z0-9+/=]+")
_OPEN, _CLOSE = "\ue000", "\ue001"
_PLACE = re.compile(rf"{_OPEN}(\d+){_CLOSE}")
_SYNONYMS = {r"\mbox": r"\text", "{split}": "{aligned}", "{eqnarray": "{align"}
# The converter recurses in compiled code, where too deep a formula would end the process.
_LONGEST_FORMULA, _DEEPEST_FORMULA = 2000, 40
_CONVERTER = LatexToMathML(fancy_error=False, allow_unreliable_rendering=True)
_MARKDOWN = MarkdownIt("js-default", {"breaks": True}).disable(
    ["link", "image", "autolink", "reference", "code", "entity"]
)


def as_html(source: str, pasted: Mapping[str, str] = {}) -> Markup:
    r"""`pasted` gives a data URL for each attachment of the cell.

    >>> print(as_html(r"<b>So</b> *$x$* and $\unknown$"), end="")
    <p>&lt;b&gt;So&lt;/b&gt; <em><math><mi>x</mi></math></em> and $\unknown$</p>
    """
    pieces: list[tuple[str, str]] = []
    unused = dict(pasted)

    def set_aside(typed: str, html: str | None) -> str:
        pieces.append((escape(typed), html or escape(typed)))
        return f"{_OPEN}{len(pieces) - 1}{_CLOSE}"

    def image(found: re.Match[str]) -> str:
        url = re.sub(r' ".*"$', "", found["markdown"] or found["html"])
        name = url.removeprefix("attachment:")
        name = name if name in pasted else unquote(name)
        unused.pop(name, None)
        return set_aside(found[0][:200], _image(pasted.get(name, url)))

    def formula(found: re.Match[str]) -> str:
        inline = found["inline"] or found["parentheses"]
        latex = inline or found["display"] or found["brackets"] or found["environment"]
        return set_aside(found[0], _mathml(latex, is_display=not inline)) if latex else found[0]

    text = _FORMULA.sub(formula, _IMAGE.sub(image, re.sub(f"[{_OPEN}{_CLOSE}]", "", source)))
    html = _MARKDOWN.render(text, {"pieces": pieces})
    return Markup(html + "".join(filter(None, map(_image, unused.values()))))


def _image(url: str) -> str | None:
    return f'<img alt="A pasted image" src="{url}">' if _SAFE_IMAGE.fullmatch(url) else None


def _mathml(latex: str, *, is_display: bool) -> str | None:
    """None for what cannot be typeset, which is then shown as it was typed."""
    depths = itertools.accumulate((each == "{") - (each == "}") for each in latex)
    is_large = len(latex) > _LONGEST_FORMULA or max(depths) > _DEEPEST_FORMULA
    if is_large or re.search(rf"command|\\(def|let)\b|{_OPEN}", latex):
        return None
    for old, new in _SYNONYMS.items():
        latex = latex.replace(old, new)
    # Outside an environment, MathJax takes a tag and the converter does not.
    if not latex.lstrip().startswith(r"\begin") and is_display and re.search(r"\\\\|\\tag", latex):
        latex = rf"\begin{{gather*}}{latex}\end{{gather*}}"
    try:
        return _CONVERTER.convert_with_local_state(latex, displaystyle=is_display)
    except (LatexError, UnicodeError):
        return None


def _restored(content: str, pieces: list[tuple[str, str]], *, as_typed: bool) -> str:
    def piece(found: re.Match[str]) -> str:
        typed, html = pieces[int(found[1])]
        return typed if as_typed else html

    return _PLACE.sub(piece, escape(content, quote=False))


def _render_with(rule: str, wrapper: str) -> None:
    """Pieces go back only into the text of an element, and so never into an attribute."""

    def render(_: Any, tokens: Any, index: int, options: Any, env: Any) -> str:
        return wrapper.format(
            _restored(tokens[index].content, env["pieces"], as_typed=rule != "text")
        )

    _MARKDOWN.add_render_rule(rule, render)


_render_with("text", "{}")
_render_with("code_inline", "<code>{}</code>")
_render_with("fence", '<pre class="code">{}</pre>')
