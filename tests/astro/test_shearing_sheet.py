"""The shearing sheet follows linear theory, and its sides neither lose nor add anything."""
from pathlib import Path

import numpy as np
import pytest

import cucurv

SIDES = ("shearing", "shearing", "periodic", "periodic")
SHEAR = 1.5
needs_gravity = pytest.mark.skipif(not list(Path(cucurv.__file__).parents[2].glob("libcucurv-gravity.*")),
                                   reason="libcucurv-gravity is not built")


def sheet(cells, physics, size=(1, 1), omega=1, middle=0, sides=SIDES, quadrature="midpoint", **options):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=cells, lower=(middle - size[0] / 2, 0),
                       upper=(middle + size[0] / 2, size[1]), quadrature=quadrature)
    scheme = cucurv.Scheme(mesh, physics, boundaries=sides, **options)
    scheme.set_shearing_sheet(omega)
    return mesh, scheme, cucurv.State(scheme)


def ideal(gamma=1.4, tracers=()):
    return cucurv.Physics.euler(gamma, tracers=tracers)


@pytest.mark.parametrize("advect", [False, True])
@pytest.mark.parametrize("cells, sides, omega, middle",
                         [((12, 10), SIDES, 1, 0), ((1, 6), SIDES, -2, 3), ((9, 1), SIDES, 1, 0)])
def test_shear_flow_is_steady(cells, sides, omega, middle, advect):
    mesh, scheme, state = sheet(cells, ideal(), omega=omega, middle=middle, sides=sides)
    state.set_primitive(density=2, velocity_2=-SHEAR * omega * mesh.centres[0], pressure=0.3)
    start = np.array(state.primitive)
    cucurv.Integrator(scheme, orbital_advection=advect).advance(state, 2)
    assert np.abs(np.array(state.primitive) - start).max() < 1e-11


@pytest.mark.parametrize("advect", [False, True])
def test_epicycle_keeps_its_amplitude_and_phase_for_100_turns(advect):
    mesh, scheme, state = sheet((4, 4), ideal(), size=(0.5, 4))
    x = mesh.centres[0]
    state.set_primitive(density=1, velocity_1=0.01, velocity_2=-SHEAR * x, pressure=0.01)
    integrator = cucurv.Integrator(scheme, orbital_advection=advect)
    for _ in range(100 * 300):
        integrator.step(state, max_step=2 * np.pi / 300)
    now = state.primitive
    epicycle = (now["velocity_1"] + 2j * (now["velocity_2"] + SHEAR * x)) / 0.01
    assert state.time == pytest.approx(200 * np.pi)
    assert np.abs(epicycle - 1).max() < 1e-3


def linear_wave(start, waves, sound_speed, end, viscosity=0, gravity=0):
    """The amplitudes of density and both velocities in exp(i k(t) x), by the classical Runge-Kutta method."""
    def rate(t, amplitudes):
        density, v = amplitudes[0], amplitudes[1:]
        k = np.array([waves[0] + SHEAR * waves[1] * t, waves[1]])
        force = -1j * k * (sound_speed**2 - 2 * np.pi * gravity / np.hypot(*k)) * density
        stress = -viscosity * (k @ k * v + k * (k @ v) / 3 + 1j * SHEAR * k[::-1] * density)
        return np.array([-1j * k @ v, *(force + stress + [2 * v[1], (SHEAR - 2) * v[0]])])

    amplitudes, dt = np.array(start, complex), end / 1000
    for t in dt * np.arange(1000):
        a = rate(t, amplitudes)
        b = rate(t + dt / 2, amplitudes + dt / 2 * a)
        c = rate(t + dt / 2, amplitudes + dt / 2 * b)
        amplitudes = amplitudes + dt / 6 * (a + 2 * b + 2 * c + rate(t + dt, amplitudes + dt * c))
    return amplitudes


def wave_errors(cells, advect, physics="isothermal", viscosity=0, gravity=0, end=2.2, **options):
    """A leading wave swings round and trails. Gives the mean and the greatest error, over the size of the wave."""
    sound_speed, small, waves = 0.2, 1e-6, 2 * np.pi * np.array([-2, 1])
    is_ideal = physics == "ideal"
    mesh, scheme, state = sheet(cells, ideal() if is_ideal else cucurv.Physics.isothermal(sound_speed), **options)
    scheme.set_viscosity(viscosity)
    if gravity:
        scheme.gravitational_constant = gravity
        scheme.set_self_gravity("thin_sheet")
    x, y = mesh.centres

    def fields(amplitudes, t):
        return np.multiply.outer(amplitudes, np.exp(1j * (waves[0] * x + waves[1] * (y + SHEAR * t * x)))).real

    start = [1, 0.1, 0.2]
    density, v1, v2 = small * fields(start, 0)
    heat = {"pressure": sound_speed**2 * (1 / 1.4 + density)} if is_ideal else {}
    state.set_primitive(density=1 + density, velocity_1=v1, velocity_2=v2 - SHEAR * x, **heat)
    cucurv.Integrator(scheme, orbital_advection=advect).advance(state, end)
    now, units = state.primitive, np.reshape([1, sound_speed, sound_speed], (3, 1, 1))
    found = np.array([now["density"] - 1, now["velocity_1"], now["velocity_2"] + SHEAR * x]) / small / units
    exact = fields(linear_wave(start, waves, sound_speed, end, viscosity, gravity), end) / units
    return np.abs(found - exact).mean() / np.abs(exact).mean(), np.abs(found - exact).max() / np.abs(exact).max()


@pytest.mark.parametrize("advect", [False, True])
@pytest.mark.parametrize("options", [{}, {"viscosity": 2e-3},
                                     {"physics": "ideal", "flux": "lhllc", "reconstruction": "mp5"}])
def test_shearing_wave_follows_linear_theory(options, advect):
    coarse, fine = (wave_errors((2 * n, n), advect, **options) for n in (24, 48))
    assert fine[0] < 0.03
    assert fine[1] < 0.03 or not advect  # without it, the shear carries the wave through the grid at Mach 4
    assert np.log2(coarse[0] / fine[0]) > 1.8


@needs_gravity
def test_self_gravity_swing_amplifies_a_wave_as_linear_theory_says():
    coarse, fine = (wave_errors((2 * n, n), True, gravity=0.2) for n in (24, 48))
    assert fine[1] < 0.03
    assert np.log2(coarse[0] / fine[0]) > 1.8


@needs_gravity
@pytest.mark.parametrize("time", [0, 0.31, -2.2, 41.7])
@pytest.mark.parametrize("solver", ["thin_sheet", "periodic"])
def test_a_sheared_wave_has_its_exact_potential_and_pulls_evenly_across_the_sides(solver, time):
    mesh, scheme, state = sheet((48, 96), cucurv.Physics.isothermal(1e-3), size=(1, 2), omega=0.8, middle=0.2)
    x, y = mesh.centres
    tilt = SHEAR * 0.8 * time
    k = np.array([2 * np.pi * (1 - round(1.5 * tilt)) + 3 * np.pi * tilt, 3 * np.pi])
    phase, widths = k[0] * x + k[1] * y, 1 / 48
    state.time = time
    state.set_primitive(density=1 + 0.1 * np.cos(phase), velocity_2=-SHEAR * 0.8 * x)
    others = state.potential(), scheme.rhs(time, state.conserved)["momentum_1"]
    scheme.gravitational_constant = 2
    scheme.set_self_gravity(solver)
    laplacian = np.sum((2 / widths * np.sin(k * widths / 2))**2)
    depth = 0.2 * (2 * np.pi / np.hypot(*k) if solver == "thin_sheet" else 4 * np.pi / laplacian)
    np.testing.assert_allclose(state.potential() - others[0], -depth * np.cos(phase), atol=1e-11)
    pull = (scheme.rhs(time, state.conserved)["momentum_1"] - others[1]) / state.conserved["mass"]
    np.testing.assert_allclose(pull / (depth * k[0]), -np.sin(phase), atol=0.01)


def test_viscosity_heats_the_shear_flow_by_the_work_of_the_sides():
    mesh, scheme, state = sheet((8, 6), ideal(), size=(2, 3))
    scheme.set_viscosity(0.01)
    state.set_primitive(density=2, velocity_2=-SHEAR * mesh.centres[0], pressure=1)
    cucurv.Integrator(scheme).advance(state, 1)
    heat = 2 * 0.01 * SHEAR**2
    np.testing.assert_allclose(state.primitive["pressure"], 1 + 0.4 * heat, rtol=1e-12)
    assert state.budget()["energy"] == pytest.approx(6 * heat, rel=1e-12)


@pytest.mark.parametrize("advect", [False, True])
@pytest.mark.parametrize("options", [{}, {"flux": "contact"}, {"quadrature": "trapezoid"},
                                     {"reconstruction": "mp5", "flux": "lhllc"}, {"reconstruction": "wenoz"}])
def test_cold_clumps_in_a_vacuum_cross_the_sides_and_nothing_is_lost(options, advect):
    mesh, scheme, state = sheet((20, 14), ideal(tracers=("dye", "even")), **options)
    random = np.random.default_rng(1)
    density = np.where(random.random(mesh.shape) < 0.3, 1, 1e-6)
    state.set_primitive(density=density, velocity_1=random.normal(0.5, 1, mesh.shape), pressure=1e-6 * density,
                        velocity_2=-SHEAR * mesh.centres[0], dye=random.random(mesh.shape) < 0.5, even=0.25)
    before, energy = state.totals(), state.totals()["energy"] + state.potential_energy()

    def watch(state, dt):
        assert np.abs(state.primitive["dye"] - 0.5).max() < 0.5 + 1e-12

    cucurv.Integrator(scheme, orbital_advection=advect).advance(state, 0.5, hook=watch)
    after = state.totals()
    assert state.counter("first_order") > 0 and abs(state.budget("x1_lower")["mass"]) > 0.05 * before["mass"]
    for name in ("mass", "dye"):
        assert after[name] == pytest.approx(before[name], rel=1e-14)
    np.testing.assert_allclose(state.primitive["even"], 0.25, rtol=1e-9)
    assert after["energy"] + state.potential_energy() - energy == pytest.approx(state.budget()["energy"], abs=1e-14)


def test_orbital_advection_takes_the_step_of_sound_however_wide_the_sheet_is():
    steps = []
    for width in (1, 16):
        mesh, scheme, state = sheet((8 * width, 8), cucurv.Physics.isothermal(0.4), size=(width, 1))
        state.set_primitive(density=1, velocity_2=-SHEAR * mesh.centres[0])
        steps.append(cucurv.Integrator(scheme, method="ssprk3", cfl=0.4, orbital_advection=True).step(state))
    assert steps == pytest.approx([2 * 0.4 / 8 / 0.4] * 2)


@pytest.mark.parametrize("has_bump", [False, True])
def test_walls_hold_the_shear_flow_and_an_equilibrium_holds_a_zonal_flow(has_bump):
    mesh, scheme, state = sheet((12, 4), ideal(), sides=("wall", "wall", "periodic", "periodic"))
    x, bump = mesh.centres[0], 0.05 * has_bump
    flow = {"density": 1, "velocity_2": -SHEAR * x - bump * np.sin(2 * x), "pressure": 0.1 + bump * np.cos(2 * x)}
    scheme.set_equilibrium(flow if has_bump else None)
    state.set_primitive(flow)
    cucurv.Integrator(scheme).advance(state, 2)
    assert np.abs(state.primitive["velocity_1"]).max() < 1e-12


@pytest.mark.parametrize("words, spoil", [
    ("need a shearing sheet", lambda scheme: scheme.set_shearing_sheet(0)),
    ("omega is nan", lambda scheme: scheme.set_shearing_sheet(np.nan)),
    ("shear is inf", lambda scheme: scheme.set_shearing_sheet(1, np.inf)),
    ("partner CUCURV_SIDE_X1_LOWER", lambda scheme: scheme.set_boundary("x1_lower", "wall")),
    ("only a part of side", lambda scheme: scheme.set_boundary("x1_upper", "wall", between=(0.5, 1))),
    ("only a whole side", lambda scheme: scheme.set_boundary("x1_upper", "shearing", between=(0.5, 1))),
    ("only the sides along x1", lambda scheme: scheme.set_boundary("x2_upper", "shearing")),
    ("x2 to be periodic", lambda scheme: [scheme.set_boundary(side, "wall") for side in ("x2_lower", "x2_upper")]),
    ("x1 cannot be periodic", lambda scheme: [scheme.set_boundary(s, "periodic") for s in ("x1_lower", "x1_upper")]),
    ("rotating frame", lambda scheme: setattr(scheme, "rotating_frame", 1)),
    ("cannot hold an equilibrium", lambda scheme: scheme.set_equilibrium({"density": 1, "pressure": 1})),
    ("alpha viscosity", lambda scheme: scheme.set_alpha_viscosity(0.1, gm=1)),
])
def test_what_does_not_go_with_the_sheet_is_refused_by_name(words, spoil):
    _, scheme, state = sheet((4, 4), ideal())
    state.set_primitive(density=1, pressure=1)
    integrator = cucurv.Integrator(scheme)
    integrator.step(state)
    with pytest.raises(cucurv.ArgumentError, match=words):
        spoil(scheme)
        integrator.step(state)


def test_sheet_needs_a_cartesian_grid_and_the_balanced_variant():
    with pytest.raises(cucurv.ArgumentError, match="BALANCED"):
        sheet((4, 4), ideal(), variant="paper")
    for geometry, spacing in ((cucurv.Geometry.polar(), "even"), (cucurv.Geometry.cartesian(), "logarithmic")):
        mesh = cucurv.Mesh(geometry, cells=(4, 4), lower=(1, 0), upper=(2, 1), spacing=(spacing, "even"))
        with pytest.raises(cucurv.ArgumentError, match="evenly spaced Cartesian"):
            cucurv.Scheme(mesh, ideal()).set_shearing_sheet(1)


@pytest.mark.parametrize("advect", [False, True])
@pytest.mark.parametrize("thin", [1e-2, 1e-4])
@pytest.mark.parametrize("flux, reconstruction", [("central_upwind", "linear"), ("contact", "mp5"), ("lhllc", "mp5")])
def test_a_cloud_crosses_the_sides_without_false_velocities_or_fractions(flux, reconstruction, thin, advect):
    """Its edge may expand at c ln(density ratio), and the Coriolis force turns it by a tenth of a radian."""
    mesh, scheme, state = sheet((20, 20), cucurv.Physics.isothermal(0.1, tracers=["dye"]), size=(2, 2), flux=flux,
                                reconstruction=reconstruction)
    x, y = mesh.centres
    cloud = np.hypot(x - 0.8, y - 1) < 0.3
    state.set_primitive(density=np.where(cloud, 1, thin), velocity_1=5.0 * cloud, velocity_2=-SHEAR * x, dye=y > 1)
    spread = 0.1 * np.log(1 / thin) + 0.5

    def check(*_):
        (slowest, fastest), (least, most) = state.extrema()["velocity_1"], state.extrema()["dye"]
        assert -spread < slowest and fastest < 5 + spread and -1e-13 < least and most < 1 + 1e-13

    cucurv.Integrator(scheme, orbital_advection=advect).advance(state, 0.1, hook=check)
