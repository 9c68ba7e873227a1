"""Importing and using the package leaves the rest of the interpreter alone."""

import subprocess
import sys

import flint
import gmpy2
import mpmath
import numpy as np
import threadpoolctl

import hmimo_lab as hl


def test_import_loads_nothing_heavy():
    script = "import sys, hmimo_lab; print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    loaded = set(output.decode().split())
    heavy = {"sympy", "mpmath", "flint", "matplotlib", "IPython", "ipywidgets", "joblib", "tqdm"}
    assert "hmimo_lab" in loaded
    assert loaded & heavy == set()


def global_state():
    return (
        mpmath.mp.prec,
        flint.ctx.prec,
        gmpy2.get_context().precision,
        np.geterr(),
        np.get_printoptions(),
        np.random.get_state()[1].tolist(),  # noqa: NPY002
        np.random.get_state()[2],  # noqa: NPY002
        [pool["num_threads"] for pool in threadpoolctl.threadpool_info()],
    )


def test_calls_change_no_global_state():
    before = global_state()
    hl.gauss_legendre(11, dps=70)
    hl.prolate_eigenvalues(mpmath.pi, 5, dps=70)
    hl.decompose(hl.Rectangle(8, 8), hl.Isotropic()).sample([0, 0], 2)
    hl.FourierSeries(hl.Line(2), hl.VonMisesFisher(1, 1, 1)).sample([0], 2)
    assert global_state() == before


def test_results_do_not_depend_on_the_ambient_precision():
    expected = [*hl.gauss_legendre(5, dps=40)[1], *hl.prolate_eigenvalues(3, 4, dps=40)]
    with mpmath.workdps(3), flint.ctx.workprec(10), gmpy2.context(precision=10):
        found = [*hl.gauss_legendre(5, dps=40)[1], *hl.prolate_eigenvalues(3, 4, dps=40)]
    assert found == expected
