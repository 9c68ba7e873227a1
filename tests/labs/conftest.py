import pytest
from labs.classroom import Classroom


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)
