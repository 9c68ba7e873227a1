"""Handing out, collecting and grading labs. The interface is `hmimo-lab labs`.

A lab is a notebook in nbgrader's format (`source`). `release` gives each student on a `roster` a
`handout`. `submissions` takes the files of a `download`, finds their `ownership`, and keeps
`receipts`. `batch` runs each through `assembly`, `kernel` and `scoring`, adds the instructor's
`marks`, and writes the `gradebook` and the `feedback` pages, which `export` packs for one of the
`platforms`.
"""
