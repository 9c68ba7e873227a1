import pytest
from grading.classroom import Classroom

from hmimo_lab.grading import scoring
from hmimo_lab.grading.kernel import Output


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)


@pytest.fixture
def no_kernel(monkeypatch):
    """No code runs, so every test cell passes."""
    monkeypatch.setattr(scoring, "run_cells", lambda sources, *_: [Output() for _ in sources])
