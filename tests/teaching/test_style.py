import itertools

import matplotlib as mpl
import matplotlib.style
import numpy as np
import pytest

# Machado, Oliveira and Fernandes, IEEE Trans. Vis. Comput. Graph. 15 (2009): full severity.
VISION = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
RGB_TO_XYZ = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)


def closest_pair(style, vision):
    """The smallest CIELAB distance among the first six colours and the white page."""
    with mpl.style.context(style):
        colours = [*mpl.rcParams["axes.prop_cycle"].by_key()["color"][:6], "white"]
    linear = np.array([mpl.colors.to_rgb(colour) for colour in colours]) ** 2.2
    seen = np.clip(linear @ np.transpose(VISION[vision]), 0, 1)
    xyz = seen @ RGB_TO_XYZ.T / RGB_TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    lab = np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])
    return min(np.linalg.norm(a - b) for a, b in itertools.combinations(lab, 2))


@pytest.mark.parametrize("vision", VISION)
def test_line_colours_stay_apart_for_colour_blind_readers(vision):
    assert closest_pair("hmimo_lab.teaching.course", vision) > 14


def test_that_measure_rejects_matplotlibs_default_colours():
    assert closest_pair("default", "protanopia") < 10
