"""Speed and memory beside the alternatives: ``python -m benchmarks [NAME ...] [--write]``.

A benchmark is a module here whose name does not start with an underscore. It defines
``run() -> Table``; `_harness` has `Table`, `race` and `comparisons`. With ``BY_NAME_ONLY = True``
it is left out of the full run. The first time that ``--write`` meets a benchmark, it starts a
section for it in docs/benchmarks.md, whose title and text are the module's docstring.
"""
