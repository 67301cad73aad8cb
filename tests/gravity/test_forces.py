"""Each solver's force as the gas feels it, in the first and last cells too, over four decades and with few angles."""

import cucurv
import numpy as np
import pytest
from bodies import PI, meridional, potential_of, scheme_of
from cucurv import Geometry
from forces import acceleration_of, middles, pull_of_rings, pull_of_uniform_mesh, widths

FEW = [2, 3, 4, 8]
EVEN, LOG = ("even", "even"), ("logarithmic", "even")


def mesh_of(geometry, cells, lower, upper, spacing=EVEN):
    return cucurv.Mesh(geometry, cells=cells, lower=lower, upper=upper, spacing=spacing)


def warped(power):
    """A spherical grid in ln r, but for its outer part. Its Laplacian does not separate."""
    return meridional(lambda w: np.exp(w) + 0.1 * np.exp(power * w),
                      lambda w: np.exp(w) + 0.1 * power * np.exp(power * w))


def error_of_uniform_mesh(mesh, mirror=False):
    """The greatest in some cells from end to end, over the force there plus its change across a cell."""
    some = np.ix_(*(sorted({k % n for k in (0, 1, -2, -1, *range(0, n, n // 3 + 1))}) for n in mesh.shape))
    found = np.array([a[some].ravel() for a in acceleration_of(mesh, "axisymmetric", mirror=mirror)])
    exact = pull_of_uniform_mesh(mesh, [x[some].ravel() for x in middles(mesh)], mirror)
    return np.max(np.hypot(*(found - exact)) / (np.hypot(*exact) + 4 * PI * widths(mesh).min(axis=0)[some].ravel()))


@pytest.mark.parametrize("n", [1, *FEW, 64])
@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("hole, spacing, floor", [(1e-4, LOG, 0), (0.99, EVEN, 1e-3)])
def test_a_hole_holds_no_mass(n, mirror, hole, spacing, floor):
    mesh = mesh_of(Geometry.spherical(), (128, n), (hole, 0), (1, PI / (1 + mirror)), spacing)
    r = middles(mesh)[0]
    exact = -4 * PI / 3 * (r - hole**3 / r**2)
    radial, polar = acceleration_of(mesh, "axisymmetric", mirror=mirror)
    assert np.all(np.hypot(radial - exact, polar) < 0.003 * np.abs(exact) + floor * np.abs(exact).max())


@pytest.mark.parametrize("n", [1, *FEW])
@pytest.mark.parametrize("cell", [0, -1])
def test_gas_that_has_piled_up_in_the_first_or_last_cell_feels_half_of_its_own_pull(n, cell):
    mesh = mesh_of(Geometry.spherical(), (256, n), (1e-4, 0), (1, PI), LOG)
    density = np.full(mesh.shape, 1e-30)
    density[:, cell] = 1
    found = acceleration_of(mesh, "axisymmetric", density)[0, :, cell]
    assert found == pytest.approx(-2 * PI * widths(mesh)[0, :, cell], 0.03)


SPHERE, CYLINDER = Geometry.spherical(), Geometry.cylindrical()
# The geometry, the direction that has few cells, lower, upper, the spacing, and whether there is a mirror.
UNIFORM = {
    "wedge": (SPHERE, 1, (1e-4, PI / 2 - 0.2), (1, PI / 2 + 0.2), LOG, False),
    "wedge, mirror": (SPHERE, 1, (1e-4, PI / 2 - 0.2), (1, PI / 2), LOG, True),
    "narrow cones": (SPHERE, 1, (1e-4, 0.01), (1, PI - 0.01), LOG, False),
    "wide cone, mirror": (SPHERE, 1, (1e-4, 0.87), (1, PI / 2), LOG, True),
    "hemisphere": (SPHERE, 1, (1e-4, 0), (1, PI / 2), LOG, False),
    "tube": (CYLINDER, 0, (-1, 1e-4), (1, 1), LOG[::-1], False),
    "flat ring": (CYLINDER, 0, (-0.01, 1e-4), (0.01, 1), LOG[::-1], False),
    "gap, mirror": (CYLINDER, 1, (1e-4, 0), (1, 1), LOG, True),
    "oblate": (Geometry.oblate(1e-4), 1, (0, -PI / 2), (10, PI / 2), EVEN, False),
    "oblate, hole, mirror": (Geometry.oblate(1e-4), 1, (0.1, 0), (10, PI / 2), EVEN, True),
    "prolate, hole": (Geometry.prolate(1e-4), 1, (0.1, 0), (10, PI), EVEN, False),
    "sparse": (warped(2), 1, (-9.2, 0), (0, PI), EVEN, False),
    "sparse, mirror": (warped(3), 1, (-9.2, 0), (0, PI / 2), EVEN, True),
}


@pytest.mark.parametrize("name", UNIFORM)
def test_a_uniform_body_has_its_pull_to_second_order_in_a_few_cells(name):
    geometry, narrow, lower, upper, spacing, mirror = UNIFORM[name]
    # With the mirror the sparse grid's force is all but a tide, which takes more cells.
    factor = 12 if name == "sparse, mirror" else 3.2
    for n in FEW:
        mesh = mesh_of(geometry, (96, n) if narrow else (n, 96), lower, upper, spacing)
        assert error_of_uniform_mesh(mesh, mirror) < 0.02 + factor / n**2


def test_a_torus_has_its_pull_across_its_seam_and_round_a_thin_hole():
    mesh = mesh_of(meridional(lambda w: 2j + np.exp(w), np.exp), (96, 64), (-9, 0), (0, 2 * PI))
    some = np.ix_([0, 20, 63], [0, 1, 30, 60, 90])
    exact = pull_of_uniform_mesh(mesh, [x[some].ravel() for x in middles(mesh)])
    found = acceleration_of(mesh, "axisymmetric", boundaries=["wall", "wall", "periodic", "periodic"])
    assert np.all(np.hypot(*([a[some].ravel() for a in found] - exact)) < 0.02 * np.hypot(*exact))


def test_a_thin_tube_round_the_axis_holds_no_mass():
    mesh = mesh_of(CYLINDER, (32, 96), (-1, 1e-4), (1, 1), LOG[::-1])
    exact = pull_of_uniform_mesh(mesh, [x[:, 10] for x in middles(mesh)])[1]
    found = acceleration_of(mesh, "axisymmetric")[1, :, 10]
    assert np.all(np.abs(found - exact) < 0.01 * 2 * PI * middles(mesh)[1][:, 10])


@pytest.mark.parametrize("n", FEW)
def test_the_field_of_far_gas_stays_uniform_down_to_a_small_hole(n):
    mesh = mesh_of(SPHERE, (96, n), (1e-4, 0), (1, PI), LOG)
    r, theta = middles(mesh)
    radial = acceleration_of(mesh, "axisymmetric", 1e-30 + (r > 0.5) * (1 + np.cos(theta)))[0, 0]
    exact = 4 * PI / 3 * (1 - mesh.corners[0][0, np.argmax(r[0] > 0.5)]) * np.cos(theta[0, 0])
    assert radial[30:86] == pytest.approx(radial[50], 1e-3)
    assert radial[:86] == pytest.approx(exact, 0.02 + 1.6 / n**2)


@pytest.mark.parametrize("geometry, cells, lower, upper, spacing", [
    (SPHERE, (8, 1500), (0.5, 0), (1, PI), EVEN),
    (CYLINDER, (1500, 8), (-20, 0.5), (20, 1), EVEN),
    (SPHERE, (1500, 8), (1e-4, 1.3), (1, PI - 1.3), LOG),
])
def test_a_long_mesh_has_its_pull_and_keeps_its_plane_of_symmetry(geometry, cells, lower, upper, spacing):
    mesh = mesh_of(geometry, cells, lower, upper, spacing)
    assert error_of_uniform_mesh(mesh) < 0.06
    across = 1 if geometry is CYLINDER else 0
    density = np.random.default_rng(7).uniform(1, 2, mesh.shape)
    potential = potential_of(scheme_of(mesh, "axisymmetric"), density + np.flip(density, across))
    assert np.abs(potential / np.flip(potential, across) - 1).max() < 1e-10


@pytest.mark.parametrize("n", [1, *FEW])
@pytest.mark.parametrize("softening", [0, 0.05, 0.2, 0.5, 1])
@pytest.mark.parametrize("spacing", ["logarithmic", ("sinh", 1e-4)])
def test_a_disk_of_a_few_sectors_pulls_as_its_rings_do(n, softening, spacing):
    mesh = mesh_of(Geometry.polar(), (64, n), (1e-4, 0), (1, 2 * PI), (spacing, "even"))
    found = acceleration_of(mesh, "thin_disk", 1 / mesh.centres[0], softening=softening)[0, 0]
    error = np.abs(found - pull_of_rings(mesh, lambda r: 1 / r, softening)) * mesh.centres[0][0] / (2 * PI)
    assert error[1:-1].max() < 0.03 and error.max() < 0.06


@pytest.mark.parametrize("n", [*FEW, 19])
@pytest.mark.parametrize("spacing, edges", [("logarithmic", 2.0**np.arange(11)), ("even", 20.0 + np.arange(11))])
def test_the_edge_of_a_disk_feels_what_it_would_on_a_wider_mesh(n, spacing, edges):
    density = np.full((n, 10), 1e-30)
    density[:, 1:-1] = np.random.default_rng(8).uniform(0, 1, (n, 8))
    wide, narrow = (
        mesh_of(Geometry.polar(), (10 - 2 * k, n), (edges[k], 0), (edges[-1 - k], 2 * PI), (spacing, "even"))
        for k in (0, 1))
    expected = acceleration_of(wide, "thin_disk", density)[..., 1:-1]
    found = acceleration_of(narrow, "thin_disk", density[:, 1:-1])
    assert np.abs(found - expected).max() < 1e-3 * np.abs(expected).max()


@pytest.mark.parametrize("n", [1, *FEW])
@pytest.mark.parametrize("kind", ["periodic", "thin_sheet"])
@pytest.mark.parametrize("along", [0, 1])
def test_a_plane_wave_has_its_pull_in_a_box_of_any_width(n, kind, along):
    mesh = mesh_of(Geometry.cartesian(), np.roll((64, n), along), (0, 0), np.roll((1, 1e-4), along))
    phase = 2 * PI * mesh.centres[along]
    found = acceleration_of(mesh, kind, 2 + np.cos(phase))
    strength = 2 if kind == "periodic" else 2 * PI
    assert np.hypot(found[along] + strength * np.sin(phase), found[1 - along]).max() < 0.002 * strength
