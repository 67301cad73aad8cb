"""Release 1.1 gave a sphere of one cell in theta 1.57 times its volume. The file that it wrote of this run restarts."""
from pathlib import Path

import numpy as np
import pytest

KEPT = Path(__file__).with_name("format1_sphere.h5")


def draining_sphere(cucurv):
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(8, 1), lower=(0, 0), upper=(1, np.pi))
    state = cucurv.State(cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=("axis", "outflow", "axis", "axis")))
    state.set_primitive(density=1, velocity_1=mesh.centres[0], pressure=1)
    return state


def test_it_has_its_gas_and_a_budget_that_closes_with_the_true_volumes(cucurv):
    state = draining_sphere(cucurv)
    at_start = state.totals()["mass"]
    state.read_hdf5(KEPT)
    assert state.time == 0.25
    assert np.array_equal(state.conserved, cucurv.load(KEPT).conserved)
    assert state.totals()["mass"] < 0.7 * at_start
    assert state.totals()["mass"] - state.budget("x1_upper")["mass"] == pytest.approx(at_start, rel=1e-13)
