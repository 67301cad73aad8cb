"""Means over rings, vortensity, and the fluxes between rings."""
import numpy as np
import pytest
from numpy.testing import assert_allclose

import cucurv


def disk(cells=(12, 10), frame=0, spacing=("even", "even"), **options):
    mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=cells, lower=(1, 0), upper=(2, 2 * np.pi), spacing=spacing)
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=["outflow"] * 2 + ["periodic"] * 2, **options)
    scheme.add_point_mass(1)
    scheme.rotating_frame = frame
    return mesh, scheme, cucurv.State(scheme)


def shell(frame):
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(12, 10), lower=(1, 0), upper=(2, np.pi))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4, rotating=True), boundaries=["outflow"] * 2 + ["axis"] * 2)
    scheme.rotating_frame = frame
    return mesh, scheme, cucurv.State(scheme)


def sheet(cells=(12, 10)):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=cells, lower=(-0.5, 0), upper=(0.5, 1))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=["shearing"] * 2 + ["periodic"] * 2)
    scheme.set_shearing_sheet(2)
    return mesh, scheme, cucurv.State(scheme)


def test_ring_means_weigh_by_volume():
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(3, 200), lower=(1, 0), upper=(2, np.pi))
    r, theta = mesh.centres
    assert_allclose(mesh.ring_means(r * np.cos(theta)**2), r[0] / 3, rtol=1e-4)


@pytest.mark.parametrize("frame", [0, 0.7])
def test_vortensity_of_a_keplerian_disk_is_half_omega_over_density_in_any_frame(frame):
    mesh, _, state = disk((64, 4), frame)
    r = mesh.centres[0]
    state.set_primitive(density=1 / r, velocity_2=r**-0.5 - frame * r, pressure=1)
    assert_allclose(state.vortensity()[:, 1:-1], (0.5 * r**-0.5)[:, 1:-1], rtol=1e-4)


def test_vortensity_about_an_axis_is_uniform_in_hills_vortex():
    mesh = cucurv.Mesh(cucurv.Geometry.cylindrical(), cells=(32, 32), lower=(-0.5, 0.25), upper=(0.5, 0.75))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4, rotating=True), boundaries="outflow")
    scheme.rotating_frame = 3  # its vorticity lies in the grid's plane
    state, (z, r) = cucurv.State(scheme), mesh.centres
    state.set_primitive(density=2, velocity_1=1 - 2 * r * r - z * z, velocity_2=r * z, pressure=1)
    assert_allclose(state.vortensity()[1:-1, 1:-1], 5 / 2, rtol=1e-3)


def test_vortensity_is_smooth_across_shearing_sides():
    mesh, scheme, state = sheet((64, 64))
    x, y = mesh.centres
    state.time = 0.123
    wave_number = 2 * np.pi * 3 * state.time
    phase = wave_number * x + 2 * np.pi * y
    state.set_primitive(density=2, velocity_2=-3 * x + np.sin(phase), pressure=1)
    assert_allclose(state.vortensity(), (1 + wave_number * np.cos(phase)) / 2, atol=2e-3)
    assert_allclose(scheme.gradient_size(x), 1)


@pytest.mark.parametrize("make", [disk, lambda: disk(frame=0.7, reconstruction="mp5", flux="lhllc"),
                                  lambda: disk(frame=0.7, spacing=("logarithmic", "even")),
                                  lambda: disk((1100, 3)), lambda: shell(0), lambda: shell(0.7), sheet])
def test_a_ring_gains_what_its_fluxes_bring(make):
    mesh, scheme, state = make()
    scheme.set_viscosity(0.01)
    state.time = 0.4
    state.set_primitive(1 + np.random.default_rng(1).random((len(scheme.conserved_names), *mesh.shape)))
    fluxes = state.ring_fluxes()

    def contents():
        mass = state.conserved["mass"] * mesh.volumes
        return np.array([mass.sum(axis=0), (mass * state.specific_angular_momentum()).sum(axis=0)])

    before = contents()
    if scheme.reconstruction == "linear":
        dt = cucurv.Integrator(scheme, method="euler", cfl=0.1).step(state)
    else:  # the library makes no Euler step at high order
        dt = 0.25 * scheme.stable_step(state.time, state.conserved)
        state.set_conserved(np.asarray(state.conserved) + dt * np.asarray(scheme.rhs(state.time, state.conserved)))
    expected = -np.diff([fluxes["mass"], fluxes["angular_momentum"]])
    assert_allclose((contents() - before) / dt, expected, atol=1e-7 * np.abs(expected).max())


def test_fluxes_are_found_beside_a_planet_and_a_damping_zone_and_leave_the_run_alone():
    ends = []
    for looks in (False, True):
        mesh, scheme, state = disk()
        scheme.add_body(1e-3, position=(1.5, 0, 0), velocity=(0, 0.8, 0), softening=0.6)
        scheme.add_relaxation(1, velocity_1=0)
        state.set_primitive(density=2, velocity_1=0.1, velocity_2=mesh.centres[0]**-0.5, pressure=0.1)
        integrator = cucurv.Integrator(scheme, orbital_advection=True)
        if looks:
            assert_allclose(state.ring_fluxes()["mass"], 0.4 * np.pi * mesh.corners[0][0])
        integrator.advance(state, 1, hook=lambda state, dt: looks and state.ring_fluxes() is None)
        ends.append(np.array(state.conserved))
    assert np.array_equal(*ends)


def test_viscous_disk_has_the_torque_of_lynden_bell_and_pringle():
    mesh, scheme, state = disk((64, 4))
    r, faces = mesh.centres[0], mesh.corners[0][0]
    state.set_primitive(density=2, velocity_2=r**-0.5, pressure=1e-8)
    scheme.set_viscosity(0.01)
    assert_allclose(state.ring_fluxes()["angular_momentum"][1:-1], 3 * np.pi * 0.01 * 2 * faces[1:-1]**0.5, rtol=1e-3)
