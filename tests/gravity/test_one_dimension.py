"""A mesh that is one cell wide has the self-gravity of a problem in one dimension."""

import cucurv
import numpy as np
import pytest
from bodies import PI, error, potential_of, scheme_of, uniform_ball
from cucurv import Geometry
from forces import acceleration_of, middles


@pytest.mark.parametrize("lower, upper, mirror", [(0, PI, False), (0, PI / 2, True), (0, PI / 2, False),
                                                  (0, 0.1, False), (1.56, 1.58, False), (2, 2.5, True)])
def test_any_cone_or_wedge_stands_for_the_whole_sphere(lower, upper, mirror):
    mesh = cucurv.Mesh(Geometry.spherical(), cells=(100, 1), lower=(0, lower), upper=(1, upper))
    found = potential_of(scheme_of(mesh, "axisymmetric", mirror=mirror), 1)
    assert error(found, uniform_ball(mesh.centres[0], 1)) < 1e-4


@pytest.mark.parametrize("ends", ["periodic", "wall"])
def test_one_cell_in_z_is_an_endless_cylinder(ends):
    mesh = cucurv.Mesh(Geometry.cylindrical(), cells=(1, 128), lower=(3, 1e-4), upper=(3.1, 1),
                       spacing=("even", "logarithmic"))
    r = middles(mesh)[1]
    along, radial = acceleration_of(mesh, "axisymmetric", boundaries=[ends, ends, "wall", "wall"])
    assert not along.any() and np.abs(radial / r + 2 * PI * (1 - 1e-8 / r**2)).max() < 0.003 * 2 * PI
    assert potential_of(scheme_of(mesh, "axisymmetric"), 1) == pytest.approx(PI * (r**2 - 1), abs=0.01)


@pytest.mark.parametrize("lower, upper, mirror, balance", [(1, 3, False, 2), (1, 3, True, 1), (-3, -1, True, -1)])
def test_one_cell_in_r_is_an_endless_slab(lower, upper, mirror, balance):
    mesh = cucurv.Mesh(Geometry.cylindrical(), cells=(10, 1), lower=(lower, 0), upper=(upper, 0.3))
    found = acceleration_of(mesh, "axisymmetric", mirror=mirror)[0]
    assert found == pytest.approx(-4 * PI * (mesh.centres[0] - balance), abs=1e-12)


@pytest.mark.parametrize("softening", [0, 0.3])
def test_any_one_sector_stands_for_whole_rings(softening):
    meshes = [cucurv.Mesh(Geometry.polar(), cells=(20, 1), lower=(0, 0), upper=(1, angle)) for angle in (0.01, 2 * PI)]
    assert error(*(potential_of(scheme_of(mesh, "thin_disk", softening=softening), 1) for mesh in meshes)) < 1e-12


def test_the_width_of_a_sheets_one_cell_does_not_limit_the_step():
    def step(width):
        mesh = cucurv.Mesh(Geometry.cartesian(), cells=(16, 1), lower=(0, 0), upper=(1, width))
        state = cucurv.State(scheme_of(mesh, "thin_sheet", cucurv.Physics.isothermal(1e-3), "periodic"))
        state.set_primitive(density=1)
        cucurv.Integrator(state.scheme).step(state)
        return state.time
    assert step(1e-6) == pytest.approx(step(1), 1e-12)


@pytest.mark.parametrize("geometry, cells, words", [(Geometry.spherical(), (1, 5), "x1"),
                                                    (Geometry.prolate(1), (5, 1), "x2"),
                                                    (Geometry.prolate(1), (1, 1), "x2")])
def test_a_line_of_cells_with_no_such_symmetry_is_refused(geometry, cells, words):
    with pytest.raises(cucurv.ArgumentError, match=f"one cell wide along {words} .* spheres round the origin"):
        scheme_of(cucurv.Mesh(geometry, cells=cells, lower=(0.5, 0), upper=(1, PI)), "axisymmetric")
