"""A uniform expansion has no shear, so viscosity does nothing to it: at an axis too, and in one dimension."""
import numpy as np
import pytest

import cucurv


@pytest.mark.parametrize("cells, top", [((16, 12), np.pi), ((16, 1), np.pi), ((16, 1), np.pi / 2)])
def test_on_a_spherical_grid(cells, top):
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=cells, lower=(0.5, 0), upper=(2, top))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4),
                           boundaries=("outflow", "outflow", "axis", "axis" if top == np.pi else "wall"))
    state = cucurv.State(scheme)
    state.set_primitive(density=1, pressure=1, velocity_1=mesh.centres[0])
    inviscid = np.array(scheme.rhs(0, state.conserved))
    scheme.set_viscosity(1)
    assert abs(np.array(scheme.rhs(0, state.conserved)) - inviscid)[:, :, 3:-3].max() < 1e-11
