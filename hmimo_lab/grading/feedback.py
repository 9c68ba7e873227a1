"""A student's feedback: one HTML file that runs no script and loads nothing."""

import functools
from importlib import resources

import jinja2

from hmimo_lab.grading.gradebook import Grade
from hmimo_lab.grading.prose import as_html


@functools.cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["points"] = lambda value: "–" if value is None else f"{value:g}"
    environment.filters["prose"] = as_html
    source = resources.files("hmimo_lab.grading").joinpath("feedback.html")
    return environment.from_string(source.read_text("utf-8"))


def feedback_page(grade: Grade) -> bytes:
    titles = {question.name: question.title for question in grade.lab.questions}
    return _template().render(grade=grade, lab=grade.lab, titles=titles).encode(errors="replace")
