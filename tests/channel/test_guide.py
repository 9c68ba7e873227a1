import doctest

from course_files import ROOT


def test_the_library_guide_runs_and_prints_what_it_shows():
    path = ROOT / "docs" / "library.md"
    failed, attempted = doctest.testfile(
        str(path), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
    )
    assert failed == 0
    assert attempted == path.read_text("utf-8").count("\n>>> ") > 0
