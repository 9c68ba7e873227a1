from html.parser import HTMLParser

import pytest

from hmimo_lab.grading.prose import as_html
from hmimo_lab.grading.source import load_lab

IMAGE = "data:image/png;base64,AAAA"


def tags(html):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


@pytest.mark.parametrize(
    "source",
    [
        r"so $a_1 * b_2 * \frac{c}{d}$",
        "so\n$$a\n- \\frac{c}{d}\n$$ and on",
        r"$$\frac{c}{d} \tag{1}$$",
        r"\(\frac{c}{d}\)",
        r"\\[\frac{c}{d}\\]",
        r"\begin{align*} a &= b \\[2pt] &= \frac{c}{d} \end{align*}",
        r"$$\begin{split} a &= \frac{c}{d} \mbox{ if} \end{split}$$",
        "| a | b |\n|---|---|\n| $|x|$ | $\\frac{c}{d}$ |",
    ],
)
def test_maths_is_typeset_in_each_form_that_jupyter_takes(source):
    html = as_html(source)
    assert "<mfrac><mi>c</mi><mi>d</mi></mfrac>" in html
    assert not {"$", "\\"} & set(html)


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5])
def test_every_formula_in_the_labs_is_typeset(number):
    cells = load_lab(number).notebook.cells
    html = "".join(as_html(cell.source) for cell in cells if cell.cell_type == "markdown")
    assert html.count("<math") > 30
    assert "$" not in html


@pytest.mark.parametrize(
    "source", [r"$\frac{1}{$", r"`$x$`", "$" + "{" * 20_000 + "$", r"$\def\a{\a\a}\a$", "[a]: b"]
)
def test_what_cannot_or_should_not_be_typeset_is_shown_as_typed(source):
    assert source.strip("`") in as_html(source)


@pytest.mark.parametrize(
    "source",
    [
        "![a](attachment:my%20proof.png)",
        "![a (1).png](attachment:my proof.png)",
        '<img src="attachment:my proof.png" width=300 onerror="x">',
        f"![]({IMAGE})",
        "pasted, but not referred to",
    ],
)
def test_a_pasted_image_is_shown_once(source):
    pasted = {} if IMAGE in source else {"my proof.png": IMAGE}
    images = [attributes for tag, attributes in tags(as_html(source, pasted)) if tag == "img"]
    assert images == [{"alt": "A pasted image", "src": IMAGE}]


@pytest.mark.parametrize(
    "source",
    [
        "<script>alert(1)</script><img src=x onerror=alert(1)>",
        r"$\text{</math><script>alert(1)</script>}$",
        r"$\href{javascript:alert(1)}{x}$ $\style{background:url(x)}{y}$",
        "[x](javascript:alert(1)) <https://example.org> ![x](https://example.org/x.png)",
        '![x](data:image/png;base64,A" onerror="alert(1)) ![x](data:text/html;base64,AAAA)',
        '~~~$\\text{" onclick="x}$\ncode\n~~~ \ue0000\ue001 \ue0009\ue001',
    ],
)
def test_students_text_stays_text(source):
    found = tags(as_html(source, {"x": 'data:image/png;base64,"><script>'}))
    assert {tag for tag, _ in found} <= {"p", "pre", "math", "mtext"}
    assert {name for _, attributes in found for name in attributes} <= {"class"}
