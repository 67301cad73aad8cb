"""A function lives just as long as the library can call it."""
import gc
import weakref

import numpy as np
import pytest

import cucurv
from cucurv import ArgumentError, Integrator, Scheme
from test_compiled_exceptions import with_ctypes

SETTERS = {"boundary": (lambda scheme, f: scheme.set_boundary("x1_lower", f), {}),
           "viscosity": (Scheme.set_viscosity, 1e-3), "self_gravity": (Scheme.set_self_gravity, 0)}


@pytest.fixture(autouse=True)
def without_collector():
    """Large data must not wait for the collector of cycles."""
    gc.disable()
    yield
    gc.enable()


def install(setter, result):
    def function(*_):
        return result
    setter(function)
    return weakref.ref(function)


def install_on(scheme, kind):
    setter, result = SETTERS[kind]
    return install(lambda function: setter(scheme, function), result)


@pytest.mark.parametrize("kind", SETTERS)
def test_a_hook_may_set_a_new_function_at_each_step(stirred, kind):
    state, functions = stirred(), []
    others = [install_on(state.scheme, other) for other in SETTERS if other != kind]
    Integrator(state.scheme).advance(state, 0.1, hook=lambda *_: functions.append(install_on(state.scheme, kind)))
    assert len(functions) > 2 and [each for each in functions if each()] == functions[-1:]
    assert all(each() for each in others)


def set_periodic_gravity(scheme):
    scheme.gravitational_constant = 1
    try:
        scheme.set_self_gravity("periodic")
    except cucurv.Error as error:
        if "built without" in str(error):
            pytest.skip("there is no libcucurv-gravity")
        raise


@pytest.mark.parametrize("kind, replace", [
    ("boundary", lambda scheme: scheme.set_boundary("x1_lower", "periodic")),
    ("boundary", lambda scheme: scheme.set_boundary("x1_lower", "wall", between=(0, 1))),
    ("boundary", lambda scheme: scheme.set_boundary("x1_lower", "inflow", primitive=(1, 0, 0, 1))),
    ("viscosity", lambda scheme: scheme.set_viscosity(0)), ("viscosity", lambda scheme: scheme.set_viscosity(1)),
    ("viscosity", lambda scheme: scheme.set_alpha_viscosity(0.1, gm=1)),
    ("viscosity", lambda scheme: scheme.set_viscosity(with_ctypes("viscosity", lambda *_: 0))),
    ("self_gravity", lambda scheme: scheme.set_self_gravity(None)), ("self_gravity", set_periodic_gravity)])
def test_what_is_no_python_function_replaces_one_too(box, kind, replace):
    scheme = box(boundaries="periodic").scheme
    function = install_on(scheme, kind)
    assert function()
    replace(scheme)
    assert not function()


def test_a_boundary_lives_while_it_has_a_face(stirred):
    state, random, functions = stirred(cells=(4, 10)), np.random.default_rng(1), []
    owners, middles = np.full(10, -1), np.linspace(0.05, 0.95, 10)
    other_side = install(lambda f: state.scheme.set_boundary("x1_upper", f), {})
    for k in range(60):
        part = random.uniform(0, 0.7) + np.array([0, random.uniform(0.11, 0.3)])
        functions.append(install(lambda f: state.scheme.set_boundary("x1_lower", f, between=part), {}))
        owners[(part[0] <= middles) & (middles <= part[1])] = k
        assert {n for n, each in enumerate(functions) if each()} == set(owners) - {-1}
        Integrator(state.scheme).step(state)
    assert other_side()


@pytest.mark.parametrize("kind, replace", [
    ("boundary", lambda scheme: scheme.set_boundary("x1_lower", "pole")),
    ("viscosity", lambda scheme: scheme.set_viscosity(-1)),
    ("self_gravity", lambda scheme: scheme.set_self_gravity("thin_disk"))])
def test_a_setter_that_fails_keeps_the_old_function(stirred, kind, replace):
    state = stirred()
    function = install_on(state.scheme, kind)
    with pytest.raises(cucurv.Error):
        replace(state.scheme)
    assert function()
    Integrator(state.scheme).step(state)


@pytest.mark.parametrize("setter", [Scheme.set_viscosity, Scheme.set_self_gravity, Scheme.add_potential])
def test_a_function_that_is_refused_is_not_kept(box, setter):
    scheme = box(cucurv.Physics(["density"], flux=lambda *_: [0], eigenvalues=lambda *_: (0, 1))).scheme

    def refused(function):
        with pytest.raises(ArgumentError):
            setter(scheme, function)

    function = install(refused, 0)
    gc.collect()  # the traceback
    assert not function()


def test_a_function_cannot_replace_itself_and_neither_is_lost_or_kept_by_trying(stirred):
    state, tried = stirred(), []

    def refused(function):
        with pytest.raises(cucurv.Error, match="do that in a hook"):
            state.scheme.set_viscosity(function)

    state.scheme.set_viscosity(lambda *_: tried.append(install(refused, 1)) or 1e-3)
    Integrator(state.scheme).step(state)
    gc.collect()
    count = len(tried)
    assert count and not any(each() for each in tried)
    Integrator(state.scheme).step(state)
    assert len(tried) > count
