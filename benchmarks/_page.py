"""The results in docs/benchmarks.md, each between two comment lines that name its benchmark."""

import inspect


def with_results(page: str, name: str, results: str, docstring: str) -> str:
    """The page with the results of one benchmark replaced, or in a new section at its end."""
    start, end = f"<!-- results: {name} -->", f"<!-- end: {name} -->"
    block = f"{start}\n\n{results}\n\n{end}"
    if start not in page and end not in page:
        title, _, text = inspect.cleandoc(docstring).partition("\n")
        parts = page.rstrip(), f"## {title.rstrip('.')}", text.strip(), block
        return "\n\n".join(filter(None, parts)) + "\n"
    if page.count(start) != 1 or page.count(end) != 1 or page.index(end) < page.index(start):
        raise ValueError(f"the page must hold {start} and then {end}, once each")
    return page[: page.index(start)] + block + page[page.index(end) + len(end) :]
