"""A floor on the density adds mass, and changes nothing else that the gas has."""
import numpy as np
import pytest

import cucurv


@pytest.mark.parametrize("variant", ["balanced", "paper"])
def test_a_wind_that_thins_out_to_the_floor_keeps_its_speed_and_pressure(variant):
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(128, 1), lower=(1, 0), upper=(30, np.pi),
                       spacing=("logarithmic", "even"))
    r = mesh.centres[0]
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(5 / 3, tracers=["dye"]), variant=variant,
                           boundaries=("outflow", "outflow", "axis", "axis"))
    scheme.set_boundary("x1_lower", "inflow", primitive=dict(density=1, velocity_1=1, pressure=0.006, dye=0.3))
    scheme.set_floor("density", 1e-2)
    state = cucurv.State(scheme)
    state.set_primitive(density=np.maximum(r**-2, 1e-2), velocity_1=1, pressure=0.006 * r**(-10 / 3), dye=0.3)
    before = state.totals()
    cucurv.Integrator(scheme, method="ssprk43").advance(state, 40)
    far = r > 12
    assert state.primitive["density"][far] == pytest.approx(1e-2)
    assert state.primitive["velocity_1"][far] == pytest.approx(np.sqrt(1 + 5 * 0.006), rel=0.005)  # Bernoulli's law
    assert (state.primitive["pressure"] / state.primitive["density"])[far].max() < 1e-3
    assert state.primitive["dye"] == pytest.approx(0.3, rel=1e-13)
    for name in "mass", "energy", "dye":
        booked = sum(state.budget(account)[name] for account in ("x1_lower", "x1_upper", "floors", "entropy_rescue"))
        assert state.totals()[name] - before[name] == pytest.approx(booked, abs=1e-12 * before[name])


@pytest.mark.parametrize("variant", ["balanced", "paper"])
@pytest.mark.parametrize("physics", [lambda: cucurv.Physics.euler(1.4, rotating=True),
                                     lambda: cucurv.Physics.isothermal(1, rotating=True)])
def test_only_the_density_of_a_cell_changes_and_its_spin_is_booked(physics, variant):
    mesh = cucurv.Mesh(cucurv.Geometry.cylindrical(), cells=(5, 4), lower=(0, 1), upper=(1, 2))
    scheme = cucurv.Scheme(mesh, physics(), variant=variant, boundaries=("periodic", "periodic", "wall", "wall"))
    scheme.set_floor("density", 1000)
    state, gas = cucurv.State(scheme), dict(velocity_1=2, velocity_2=0, velocity_3=3, pressure=5)
    gas = {name: value for name, value in gas.items() if name in scheme.physics.primitive_names}
    state.set_primitive(density=1, **gas)
    before = state.totals()
    cucurv.Integrator(scheme).step(state, max_step=1e-12)
    for name, value in dict(gas, density=1000).items():
        assert state.primitive[name] == pytest.approx(value, abs=1e-8)
    for name in set(before) - {"momentum_2"}:
        assert state.totals()[name] - before[name] == pytest.approx(state.budget("floors")[name], rel=1e-10)


def test_the_account_does_not_depend_on_what_the_scheme_did_before():
    def build():
        mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=(8, 12), lower=(0.5, 0), upper=(2, 2 * np.pi))
        scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=("wall", "wall", "periodic", "periodic"))
        scheme.set_self_gravity(lambda time, density: -density)
        scheme.add_cooling([0.1, 10], [0.1, 1])
        state, density = cucurv.State(scheme), np.exp(-2 * mesh.centres[0])
        state.set_primitive(density=density, pressure=density)
        return state

    first, restarted = build(), build()
    cucurv.Integrator(first.scheme).advance(first, 0.05)
    restarted.set_conserved(first.conserved)
    restarted.time = first.time
    for state in first, restarted:
        state.scheme.set_floor("density", 0.04)
        cucurv.Integrator(state.scheme).advance(state, 0.1)
    assert first.budget("floors")["mass"] > 0
    assert first.budget("floors") == restarted.budget("floors")


@pytest.mark.parametrize("seed", [1, 83])
@pytest.mark.parametrize("floor", [0.1, 0.3])
@pytest.mark.parametrize("flux", ["central_upwind", "lhllc"])
@pytest.mark.parametrize("reconstruction", ["mp5", "wenoz"])
@pytest.mark.parametrize("inner, side", [(0.4, "wall"), (0, "axis")])
def test_a_floor_does_not_speed_gas_up(inner, side, reconstruction, flux, floor, seed):
    """Gas gains little speed from its pressure: c ln(density ratio), with c = 0.2."""
    mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(12, 8), lower=(inner, 0), upper=(2, np.pi))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(0.2, rotating=True), reconstruction=reconstruction,
                           flux=flux, boundaries=(side, "wall", "axis", "axis"))
    scheme.set_floor("density", floor)
    state, noise = cucurv.State(scheme), np.random.default_rng(seed).random((4, *mesh.shape))
    state.set_primitive(density=0.3 + 3 * noise[0]**4, velocity_1=noise[1] - 0.3, velocity_2=noise[2] - 0.5,
                        velocity_3=0.3 * noise[3])

    def fastest():
        return np.linalg.norm(np.asarray(state.primitive)[1:], axis=0).max()

    bound = fastest() + 0.2 * np.log(3.3 / floor)
    assert cucurv.Integrator(scheme).advance(state, 1.5, hook=lambda *_: fastest() > bound)


@pytest.mark.parametrize("floor", [0, 1e-4, 1e-3])
@pytest.mark.parametrize("reconstruction, method", [("linear", "ssprk3"), ("mp5", "ssprk43")])
def test_fractions_keep_their_sum_and_range_where_a_wind_empties_cells(reconstruction, method, floor):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(20, 20), lower=(-1, -1), upper=(1, 1))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4, tracers=["a", "b", "c"]), boundaries="periodic",
                           reconstruction=reconstruction)
    scheme.set_floor("density", floor)
    state, (x, y) = cucurv.State(scheme), mesh.centres
    density = np.where(np.hypot(x, y) < 0.3, 1, 1e-3)
    a, b = 0.25 + 0.2 * np.sin(np.pi * x), 0.25 + 0.2 * np.cos(np.pi * (x + y))
    state.set_primitive(density=density, pressure=density, velocity_1=20, velocity_2=20, a=a, b=b, c=1 - a - b)

    def check(*_):
        fractions = np.asarray(state.primitive)[4:]
        assert fractions.min() > -1e-13 and np.abs(fractions.sum(axis=0) - 1).max() < 1e-12

    cucurv.Integrator(scheme, method=method).advance(state, 0.05, hook=check)


def test_an_attempt_that_blows_up_behind_a_floor_is_made_again_shorter():
    """Ring averaging sizes the step for chunks, which is far too long for hypersonic noise from cell to cell."""
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(1, 24), lower=(-1, 0), upper=(1, 1))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(0.7), boundaries=("wall", "wall", "periodic", "periodic"),
                           reconstruction="mp5", flux="contact")
    scheme.set_shearing_sheet(1)
    scheme.set_floor("density", 0.8)
    integrator = cucurv.Integrator(scheme, method="ssprk104", orbital_advection=True, ring_averaging=True)
    for seed in range(30):
        state, noise = cucurv.State(scheme), np.random.default_rng(seed).standard_normal((3, *mesh.shape))
        state.set_primitive(density=np.exp(noise[0]), velocity_1=200 + 33 * noise[1], velocity_2=33 * noise[2])
        before = state.totals()["mass"]
        integrator.advance(state, 0.05)
        assert state.totals()["mass"] - before == pytest.approx(state.budget("floors")["mass"], rel=1e-9)
