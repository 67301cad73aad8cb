"""Fractions that add up to 1 go on doing so."""
import numpy as np
import pytest

import cucurv

SPECIES = ["a", "b", "c", "d"]
every_reconstruction = pytest.mark.parametrize("reconstruction", ["linear", "mp5", "wenoz"])


def rough_fractions(shape, total=1):
    parts = np.random.default_rng(3).random((len(SPECIES), *shape))**4
    return dict(zip(SPECIES, total * parts / parts.sum(axis=0)))


def run_and_check(scheme, gas, time, total=1, **options):
    state = cucurv.State(scheme)
    state.set_primitive(**gas, **rough_fractions(scheme.mesh.volumes.shape, total))
    before = state.totals()
    cucurv.Integrator(scheme, **options).advance(state, time)
    fractions = np.array([state.primitive[name] for name in SPECIES])
    assert state.counter("steps") > 10
    assert abs(fractions.sum(axis=0) - total).max() < 1e-13
    assert fractions.min() > -1e-14
    assert [state.totals()[name] for name in SPECIES] == pytest.approx([before[name] for name in SPECIES], rel=1e-13)
    return state


def tube(physics, reconstruction="linear", **options):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(40, 9), lower=(0, 0), upper=(1, 0.3), **options)
    x, y = mesh.centres
    left = x + 0.4 * y < 0.5
    return (cucurv.Scheme(mesh, physics, boundaries="wall", reconstruction=reconstruction),
            dict(density=np.where(left, 1, 0.01), pressure=np.where(left, 1, 1e-3)))


@every_reconstruction
def test_through_a_shock_tube(reconstruction):
    run_and_check(*tube(cucurv.Physics.euler(1.4, tracers=SPECIES), reconstruction), 0.4)


def test_under_the_trapezoidal_rule():
    run_and_check(*tube(cucurv.Physics.euler(1.4, tracers=SPECIES), quadrature="trapezoid"), 0.4)


def test_a_sum_that_was_rounded_to_single_precision_stays():
    run_and_check(*tube(cucurv.Physics.euler(1.4, tracers=SPECIES)), 0.4, total=1 - 1e-7)


@every_reconstruction
@pytest.mark.parametrize("options", [dict(ring_averaging=True), dict(orbital_advection=True),
                                     dict(ring_averaging=True, orbital_advection=True)], ids=str)
def test_round_a_pole(options, reconstruction):
    mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=(12, 48), lower=(0, 0), upper=(1, 2 * np.pi))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4, tracers=SPECIES), reconstruction=reconstruction,
                           boundaries=("pole", "wall", "periodic", "periodic"))
    r, phi = mesh.centres
    gas = dict(density=1 + 0.8 * r * np.cos(2 * phi), velocity_1=0.3 * np.cos(phi), velocity_2=3 * r, pressure=1)
    run_and_check(scheme, gas, 0.3, **options)


@every_reconstruction
@pytest.mark.parametrize("orbital_advection", [False, True])
def test_through_shearing_sides(orbital_advection, reconstruction):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(12, 16), lower=(-0.5, -0.5), upper=(0.5, 0.5))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1, tracers=SPECIES), reconstruction=reconstruction,
                           boundaries=("shearing", "shearing", "periodic", "periodic"))
    scheme.set_shearing_sheet(1)
    x, y = mesh.centres
    gas = dict(density=1 + 0.5 * np.sin(2 * np.pi * y), velocity_1=0.5, velocity_2=-1.5 * x)
    run_and_check(scheme, gas, 1, orbital_advection=orbital_advection)


@every_reconstruction
@pytest.mark.parametrize("total", [1, 0.7])
def test_a_named_group_among_other_tracers(total, reconstruction):
    physics = cucurv.Physics.euler(1.4, tracers=["a", "dye", "b", "c", "d"])
    assert physics.add_tracer_group(*SPECIES) is None
    assert physics.tracer_groups == (tuple(SPECIES),)
    scheme, gas = tube(physics, reconstruction)
    dye = np.sin(9 * scheme.mesh.centres[0])**2
    grouped = run_and_check(scheme, dict(gas, dye=dye), 0.1, total)
    alone = cucurv.State(tube(cucurv.Physics.euler(1.4, tracers=["dye"]), reconstruction)[0])
    alone.set_primitive(gas, dye=dye)
    cucurv.Integrator(alone.scheme).advance(alone, 0.1)
    if grouped.counter("first_order") == alone.counter("first_order") == 0:
        assert np.array_equal(grouped.primitive["dye"], alone.primitive["dye"])
    assert abs(grouped.primitive["dye"] - alone.primitive["dye"]).mean() < 1e-3


def advected(cells, reconstruction, fractions):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(cells, 1), lower=(0, 0), upper=(2 * np.pi, 1))
    given = fractions(mesh.centres[0])
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(0.1, tracers=list(given)), boundaries="periodic",
                           reconstruction=reconstruction)
    state = cucurv.State(scheme)
    state.set_primitive(density=1, velocity_1=1, **given)
    cucurv.Integrator(scheme).advance(state, 2 * np.pi)
    return {name: abs(state.primitive[name] - values).mean() for name, values in given.items()}


@pytest.mark.parametrize("reconstruction, order", [("linear", 1.7), ("mp5", 2.9), ("wenoz", 2.9)])
def test_smooth_fractions_keep_their_order(reconstruction, order):
    def fractions(x):
        a, b = 0.3 + 0.1 * np.sin(x), 0.3 + 0.1 * np.cos(2 * x)
        return dict(a=a, b=b, c=0.8 - a - b, uniform=0.2)
    coarse, fine = (advected(cells, reconstruction, fractions) for cells in (64, 128))
    assert all(np.log2(coarse[name] / fine[name]) > order for name in "abc")
    assert fine["uniform"] < 1e-15


def test_a_rare_species_keeps_its_slopes():
    def rare(x):
        return 1e-20 * (2 + np.sin(x))
    alone = advected(64, "linear", lambda x: dict(rare=rare(x)))
    among = advected(64, "linear", lambda x: dict(a=0.3 + 0.1 * np.cos(x), b=0.3 + 0.1 * np.sin(3 * x), rare=rare(x),
                                                  c=0.4 - 0.1 * np.cos(x) - 0.1 * np.sin(3 * x)))
    assert among["rare"] == pytest.approx(alone["rare"], rel=1e-9)


@pytest.mark.parametrize("names, cause", [(["a"], "at least two"), (["a", "density"], "density is no tracer"),
                                          (["a", "a"], "tracer a twice"), (["a", "c"], "c is in a group already"),
                                          (["a", "e"], "'e'")])
def test_a_wrong_group_is_refused_and_changes_nothing(names, cause):
    physics = cucurv.Physics.euler(1.4, tracers=SPECIES)
    physics.add_tracer_group("c", "d")
    with pytest.raises(cucurv.ArgumentError, match=cause):
        physics.add_tracer_group(*names)
    assert physics.tracer_groups == (("c", "d"),)
