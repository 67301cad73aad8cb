"""Each solver's potential, against exact ones and direct sums."""

import cucurv
import numpy as np
import pytest
from bodies import (AXISYMMETRIC, PI, error, gaussian_ball, meridional, mesh_of, positions, potential_of,
                    ring_potential, scheme_of, uniform_ball)
from cucurv import Geometry


def logarithmic(geometry):
    return lambda: geometry().logarithmic(direction=0)


def errors_of(grid, answer, scales, kind="axisymmetric", **options):
    meshes = [mesh_of(grid, scale) for scale in scales]
    return [error(potential_of(scheme_of(mesh, kind, **options), answer(mesh)[0]), answer(mesh)[1]) for mesh in meshes]


def radii(mesh):
    return np.linalg.norm(positions(mesh), axis=0)


@pytest.mark.parametrize("name", AXISYMMETRIC)
def test_a_gaussian_ball_off_the_centre_is_right_everywhere_to_second_order(name):
    coarse, fine = errors_of(AXISYMMETRIC[name], lambda mesh: gaussian_ball(mesh, 0.4), (0.5, 1))
    assert fine < 2e-3 and coarse / fine > 3.5


def shell(inner):
    return lambda mesh: (1, uniform_ball(radii(mesh), 1) - uniform_ball(radii(mesh), inner))


def maclaurin(mesh):
    r, _, z = positions(mesh)
    a1 = (0.6 * np.arcsin(0.8) / 0.8 - 0.36) / 0.64
    return 1, -PI * (a1 * (2 - r**2) + (2 - 2 * a1) * (0.36 - z**2))


@pytest.mark.parametrize("grid, answer, mirror", [
    ((Geometry.spherical, (24, 24), (0.5, 0), (1, PI)), shell(0.5), False),
    ((Geometry.spherical, (24, 12), (0.5, PI / 2), (1, PI)), shell(0.5), True),
    ((logarithmic(Geometry.spherical), (250, 24), (-16, 0), (0, PI)), shell(np.exp(-16)), False),
    ((lambda: Geometry.oblate(0.8), (24, 40), (0, -PI / 2), (np.arctanh(0.6), PI / 2)), maclaurin, False),
    ((lambda: Geometry.oblate(0.8), (24, 20), (0, 0), (np.arctanh(0.6), PI / 2)), maclaurin, True),
], ids=["hole", "hole and mirror", "seven decades", "Maclaurin", "Maclaurin and mirror"])
def test_mass_right_up_to_the_sides_has_its_potential_to_second_order(grid, answer, mirror):
    coarse, fine = errors_of(grid, answer, (1, 2), mirror=mirror)
    assert fine < 5e-4 and coarse / fine > 3.5


def test_a_meshs_spacing_serves_as_a_stretched_geometry_does():
    def spaced(geometry, cells, lower, upper):
        return cucurv.Mesh(geometry, cells=cells, lower=lower, upper=upper, spacing=("logarithmic", "even"))
    meshes = [spaced(Geometry.spherical(), (n, n), (0.2, 0), (1, PI)) for n in (32, 64)]
    coarse, fine = (error(potential_of(scheme_of(m, "axisymmetric"), 1), shell(0.2)(m)[1]) for m in meshes)
    assert fine < 5e-4 and coarse / fine > 3.5
    disks = spaced(Geometry.polar(), (96, 48), (0.02, -PI), (8, PI)), mesh_of(log_polar(0.02))
    assert error(*(potential_of(scheme_of(mesh, "thin_disk"), kuzmin(mesh)[0]) for mesh in disks)) < 1e-9


def on_the_axis(z, lower, upper):
    """The potential of a uniform cylinder of unit radius."""
    def integral(u):
        return u * np.hypot(u, 1) + np.arcsinh(u) - u * np.abs(u)
    return -PI * (integral(upper - z) - integral(lower - z))


def test_a_mirror_away_from_the_mesh_adds_the_image_of_a_full_cylinder():
    def misfit(n):
        mesh = cucurv.Mesh(Geometry.cylindrical(), cells=(n, n), lower=(0.25, 0), upper=(1.25, 1))
        z = mesh.centres[0][0]
        found = potential_of(scheme_of(mesh, "axisymmetric", mirror=True), 1)[0]
        return error(found, on_the_axis(z, 0.25, 1.25) + on_the_axis(z, -1.25, -0.25))
    assert misfit(64) < 3e-4 and misfit(32) / misfit(64) > 3.5


def test_a_torus_whose_mesh_closes_on_itself_pulls_like_the_sum_of_its_rings():
    geometry = meridional(lambda w: 2j + np.exp(w), np.exp)
    mesh = cucurv.Mesh(geometry, cells=(96, 192), lower=(-2, 0), upper=(0, 2 * PI))
    r, _, z = positions(mesh)
    density = np.exp(-((r - 2)**2 + (z - 0.55)**2) / 0.01) + 1e-30  # across the seam
    found = potential_of(scheme_of(mesh, "axisymmetric", boundaries=["wall", "wall", "periodic", "periodic"]), density)
    mass = 2 * PI * density * mesh.volumes
    for cell in (0, 0), (0, -1), (-1, -1), (96, 48), (48, -1):
        others = np.hypot(r - r[cell], z - z[cell]) > 0
        assert found[cell] == pytest.approx(mass[others] @ ring_potential(r[cell], z[cell], r[others], z[others]), 1e-3)


def polar(inner, cells=(80, 48)):
    return Geometry.polar, cells, (inner, 0), (8, 2 * PI)


def log_polar(inner, cells=(96, 48)):
    return logarithmic(Geometry.polar), cells, (np.log(inner), -PI), (np.log(8), PI)


def kuzmin(mesh):
    """Kuzmin's disk, less its rings in the hole and beyond the mesh."""
    r, edges = radii(mesh), np.linalg.norm(mesh.geometry.positions(*mesh.corners), axis=0)[0]
    points, weights = np.polynomial.legendre.leggauss(200)
    u, potential = (points + 1) / 2, -1 / np.hypot(r[0], 1)
    for ring, width in (edges[0] * u, edges[0]), (edges[-1] / u, edges[-1] / u**2):
        potential -= ring_potential(r[0, :, None], 0, ring, 0) @ (ring / (ring**2 + 1)**1.5 * width * weights / 2)
    return 1 / (2 * PI * (r**2 + 1)**1.5), potential


@pytest.mark.parametrize("grid", [polar(0), polar(0.5), log_polar(0.02),
                                  (lambda: Geometry.polar().sinh(1, direction=0), (40, 1), (0, 0), (3, 2 * PI))],
                         ids=["origin", "hole", "logarithmic", "one sector"])
def test_kuzmins_disk_has_its_potential_without_softening(grid):
    coarse, fine = errors_of(grid, kuzmin, (1, 1.49), "thin_disk")
    assert coarse < 5e-3 and fine < coarse / 1.4


@pytest.mark.parametrize("grid", [polar(3, (20, 45)), log_polar(2, (21, 64))], ids=["even", "logarithmic"])
def test_a_softened_disk_has_the_direct_sum(grid):
    mesh = mesh_of(grid)
    density = np.random.default_rng(1).uniform(0.1, 1, mesh.shape)
    x, y, _ = positions(mesh).reshape(3, -1)
    squared = (x[:, None] - x)**2 + (y[:, None] - y)**2 + 0.05**2 * np.outer(np.hypot(x, y), np.hypot(x, y))
    direct = -3 * squared**-0.5 @ (density * mesh.volumes).ravel()
    found = potential_of(scheme_of(mesh, "thin_disk", constant=3, softening=0.05), density)
    assert error(found.ravel(), direct) < 1e-13


def test_the_pull_has_no_kink_where_the_cells_begin_to_resolve_the_softening():
    mesh = cucurv.Mesh(Geometry.polar(), cells=(64, 192), lower=(0.02, 0), upper=(1.5, 2 * PI))
    r, ring = mesh.centres[0][0, 8:48, None], 0.02 + 1.48 * (np.arange(4000) + 0.5) / 4000
    mass = 2 * PI * ring * np.exp(-2 * ring**2) * 1.48 / 4000
    exact = ring_potential(r, 0.01 * np.sqrt(r * ring), ring, 0) @ mass
    found = potential_of(scheme_of(mesh, "thin_disk", softening=0.01), np.exp(-2 * mesh.centres[0]**2))
    assert np.abs(np.diff(found[0, 8:48]) / np.diff(exact) - 1).max() < 0.01


def test_a_softening_that_the_cells_cannot_resolve_tends_to_none():
    mesh = mesh_of(polar(1, (20, 32)))
    none, slight = (potential_of(scheme_of(mesh, "thin_disk", softening=s), 1) for s in (0, 1e-4))
    assert error(slight, none) < 1e-3 and np.all(slight > none)


@pytest.mark.parametrize("kind, cells", [("periodic", (48, 30)), ("thin_sheet", (45, 31)), ("periodic", (32, 1))])
def test_a_plane_wave_has_its_potential_and_the_mean_none(kind, cells):
    mesh = cucurv.Mesh(Geometry.cartesian(), cells=cells, lower=(-1, 0), upper=(2, 2))
    k, width = 2 * PI * np.array([-2 / 3, 1 / 2 * (cells[1] > 1)]), np.array([3, 2]) / cells
    wave = np.cos(k[0] * mesh.centres[0] + k[1] * mesh.centres[1] + 0.3)
    gain = 2 * PI / np.hypot(*k) if kind == "thin_sheet" else 4 * PI / np.sum((2 * np.sin(k * width / 2) / width)**2)
    assert potential_of(scheme_of(mesh, kind), 2 + wave) == pytest.approx(-gain * wave, abs=1e-13)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 7, 16, 17, 49, 61, 67, 120, 134, 243, 1021])
@pytest.mark.parametrize("across", [0, 1])
def test_noise_in_a_sheet_of_any_length_has_the_potential_of_its_waves(n, across):
    mesh = cucurv.Mesh(Geometry.cartesian(), cells=np.roll((n, 19), across), lower=(0, 0), upper=(1, 1))
    density = np.random.default_rng(5).uniform(1, 2, mesh.shape)
    k = np.hypot(*np.meshgrid(*(np.fft.fftfreq(cells, 1 / cells) for cells in mesh.cells)))
    exact = np.fft.ifft2(-np.fft.fft2(density) / np.where(k > 0, k, np.inf)).real
    assert np.abs(potential_of(scheme_of(mesh, "thin_sheet"), density) - exact).max() < 2e-15


def clustered(depth, waves):
    """A spacing that is fine at its ends, and at so many places less one between them."""
    return lambda s: (s - depth * np.sin(2 * PI * waves * s) / (2 * PI * waves), 1 - depth * np.cos(2 * PI * waves * s))


@pytest.mark.parametrize("n, depth, waves", [(64, 0, 1), (61, 0.5, 1), (64, 0.9, 1), (60, 0.95, 5), (270, 0.3, 2)])
def test_the_modes_solve_poissons_equation_also_where_they_come_in_pairs(n, depth, waves):
    mesh = cucurv.Mesh(Geometry.cylindrical(), cells=(n, n + 1), lower=(0, 0), upper=(1, 1),
                       spacing=(clustered(depth, waves), "even"))
    density = np.random.default_rng(6).uniform(0, 1, mesh.shape)
    found = potential_of(scheme_of(mesh, "axisymmetric"), density)
    z, r = mesh.corners[0][:1], mesh.corners[1][:, :1]
    along_z = np.diff(found, axis=1) / ((z[:, 2:] - z[:, :-2]) / 2) * np.diff(r**2, axis=0) / 2
    along_r = np.diff(found, axis=0) / ((r[2:] - r[:-2]) / 2) * np.diff(z) * r[1:-1]
    outflow = np.diff(along_z, axis=1)[1:-1] + np.diff(along_r, axis=0)[:, 1:-1]
    residual = outflow / (4 * PI * mesh.volumes[1:-1, 1:-1]) - density[1:-1, 1:-1]
    assert np.abs(residual).max() * np.diff(z).min()**2 < 1e-12


SMALL = {name: (mesh_of(grid, 0.15), "axisymmetric") for name, grid in AXISYMMETRIC.items()}
SMALL |= {"even disk": (mesh_of(polar(0, (9, 15))), "thin_disk"),
          "log disk": (mesh_of(log_polar(1, (9, 14))), "thin_disk")}
SMALL |= {f"{n1} x {n2}": (mesh_of((Geometry.spherical, (n1, n2), (0, 0), (1, PI))), "axisymmetric")
          for n1, n2 in ((1, 1), (5, 1), (2, 2))}
SMALL |= {"slab": (mesh_of((Geometry.cylindrical, (5, 1), (0, 0), (1, 1))), "axisymmetric"),
          "cones": (mesh_of((Geometry.spherical, (70, 80), (0.1, 0.2), (1, 2.9))), "axisymmetric"),
          "torus": (mesh_of((lambda: meridional(lambda w: 2j + np.exp(w), np.exp), (5, 7), (-2, 0), (0, 2 * PI))),
                    "axisymmetric"),
          "tube": (mesh_of((Geometry.cylindrical, (150, 5), (0, 0.01), (1, 1))), "axisymmetric")}


@pytest.mark.parametrize("name", SMALL)
def test_the_potential_is_a_symmetric_function_of_the_masses_and_counts_half(name):
    mesh, kind = SMALL[name]
    scheme = scheme_of(mesh, kind)
    a, b = np.random.default_rng(2).uniform(0, 1, (2, *mesh.shape))**4
    mutual = np.sum(mesh.volumes * a * potential_of(scheme, b))
    assert mutual < 0 and mutual == pytest.approx(np.sum(mesh.volumes * b * potential_of(scheme, a)), 1e-12)
    state = cucurv.State(scheme)
    state.set_primitive(density=a)
    assert state.potential_energy() == pytest.approx(np.sum(mesh.volumes * a * state.potential()) / 2, 1e-13)


@pytest.mark.parametrize("geometry, kind, power",
                         [(Geometry.spherical, "axisymmetric", 2), (Geometry.polar, "thin_disk", 1)])
@pytest.mark.parametrize("length", [2.0**-60, 2.0**70])
def test_no_solver_knows_a_unit(geometry, kind, power, length):
    def potential(unit, constant):
        mesh = cucurv.Mesh(geometry(), cells=(12, 10), lower=(0, 0), upper=(unit, 2 * PI / power))
        return potential_of(scheme_of(mesh, kind, constant=constant), 2 + np.cos(mesh.centres[1]))
    assert error(potential(length, 6.674e-8), 6.674e-8 * length**power * potential(1, 1)) < 1e-12
