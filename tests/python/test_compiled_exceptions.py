"""An exception in a compiled callback fails the call, though Numba, ctypes and cffi tell C of none."""
import ctypes
import sys
import threading

import cffi
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cucurv
from cucurv import Geometry, Integrator, Mesh, Physics, Scheme, State
from cucurv._library import ffi

CTYPES = {"int": ctypes.c_int, "double": ctypes.c_double, "size_t": ctypes.c_size_t}


def argument_types(kind):
    return ["void *" if each.kind == "pointer" else each.cname for each in ffi.typeof(f"cucurv_{kind}_fn").args]


def with_ctypes(kind, function):
    arguments = [CTYPES.get(each, ctypes.c_void_p) for each in argument_types(kind)]
    return ctypes.CFUNCTYPE(ctypes.c_int, *arguments)(function)


def with_cffi(kind, function):
    return cffi.FFI().callback(f"int({', '.join(argument_types(kind))})", function)


def divide(*_):
    return 1 // 0


def step_custom(**functions):
    physics = Physics(["q"], **{"flux": lambda *batch: batch[-1], "eigenvalues": lambda *_: (1, 1), **functions})
    mesh = Mesh(Geometry.polar(), cells=(4, 4), lower=(1, 0), upper=(2, 1))
    state = State(Scheme(mesh, physics, boundaries="outflow"))
    state.set_primitive(q=1)
    Integrator(state.scheme).step(state)


def mesh_on(geometry, **options):
    return Mesh(geometry, cells=(4, 4), lower=(1, 0), upper=(2, 1), **options)


TERMS = [("source", Scheme.add_source), ("split_source", Scheme.add_split_source), ("viscosity", Scheme.set_viscosity),
         ("potential", lambda scheme, f: scheme.add_potential(f, moving=True)),
         ("self_gravity", Scheme.set_self_gravity), ("boundary", lambda scheme, f: scheme.set_boundary("x2_upper", f))]
OTHERS = [("flux", lambda f: step_custom(flux=f)), ("eigenvalues", lambda f: step_custom(eigenvalues=f)),
          ("geometric_source", lambda f: step_custom(geometric_source=f)),
          ("admissible", lambda f: step_custom(admissible=f)),
          ("convert", lambda f: step_custom(to_primitive=f, to_conserved=lambda fields: fields)),
          ("convert", lambda f: step_custom(to_primitive=lambda fields: fields, to_conserved=f)),
          ("profile", lambda f: Scheme(mesh_on(Geometry.polar()), Physics.isothermal(f))),
          ("potential", lambda f: Scheme(mesh_on(Geometry.polar()), Physics.isothermal(1)).add_potential(f)),
          ("scale", lambda f: mesh_on(Geometry(f))),
          ("position", lambda f: Geometry(lambda *_: (1, 1, 1), position=f).positions(1, 1)),
          ("stretch", lambda f: mesh_on(Geometry.polar().stretched(f, direction=0))),
          ("stretch", lambda f: mesh_on(Geometry.polar(), spacing=(f, "even")))]


def assert_step_fails(state, kind=ZeroDivisionError):
    before = np.array(state.conserved)
    with pytest.raises(kind) as caught:
        Integrator(state.scheme).step(state)
    assert_array_equal(state.conserved, before)
    assert state.time == 0 and state.counter("steps") == 0
    return caught.value


@pytest.mark.parametrize("wrap", [with_ctypes, with_cffi])
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("kind, add", TERMS)
def test_it_fails_the_step_and_leaves_the_state(stirred, capfd, wrap, threads, kind, add):
    state = stirred(threads=threads)
    add(state.scheme, wrap(kind, divide))
    assert_step_fails(state)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("wrap", [with_ctypes, with_cffi])
@pytest.mark.parametrize("kind, use", OTHERS)
def test_it_fails_any_other_call(wrap, kind, use):
    with pytest.raises(ZeroDivisionError):
        use(wrap(kind, divide))


@pytest.mark.parametrize("wrap", [with_ctypes, with_cffi])
def test_it_comes_from_another_thread_and_the_run_can_go_on(stirred, wrap):
    state, plain, host = stirred(cells=(256, 64), threads=2), stirred(cells=(256, 64)), threading.get_ident()
    if state.scheme.threads == 1:
        pytest.skip("there is no OpenMP")
    is_broken, has_raised = True, threading.Event()

    def source(*_):
        if is_broken and threading.get_ident() != host:
            has_raised.set()
            raise LookupError("off the table")
        assert has_raised.wait(30)
        return 0

    state.scheme.add_source(wrap("source", source))
    assert str(assert_step_fails(state, LookupError)) == "off the table"
    is_broken = False
    for each in (state, plain):
        Integrator(each.scheme).step(each)
    assert_array_equal(state.conserved, plain.conserved)


@pytest.mark.parametrize("wrap", [with_ctypes, with_cffi])
def test_a_function_that_returns_nothing_fails_and_one_may_ask_for_a_shorter_step(stirred, wrap):
    state = stirred()
    state.scheme.add_source(wrap("source", lambda *_: None))
    assert_step_fails(state, TypeError)

    def early(user, time, *_):
        if time > 1e-3:
            raise cucurv.ShorterStep
        return 0

    state = stirred()
    state.scheme.add_source(wrap("source", early))
    assert 0 < Integrator(state.scheme).step(state) <= 1e-3 and state.counter("shorter_steps") > 0


def test_other_reports_reach_the_hook_of_the_host_whenever_it_was_set(stirred, monkeypatch):
    class Careless:
        def __del__(self):
            raise KeyError

    def source(user, time, *_):
        Careless()
        return divide() if time > 0.1 else 0

    state, reports = stirred(), []
    state.scheme.add_source(with_ctypes("source", source))

    def set_hook(*_):
        monkeypatch.setattr(sys, "unraisablehook", lambda report: reports.append(report.exc_type))

    set_hook()
    with pytest.raises(ZeroDivisionError):
        Integrator(state.scheme).advance(state, 1, hook=set_hook)
    assert 0 < state.time <= 0.1 and set(reports) == {KeyError}
    ctypes.CFUNCTYPE(None)(divide)()
    assert reports[-1] is ZeroDivisionError


def test_numba_fails_the_step_on_any_number_of_threads(stirred, capfd):
    numba = pytest.importorskip("numba")
    types = numba.types
    line = types.CPointer(types.float64)
    lines = types.CPointer(line)

    @numba.cfunc(types.intc(types.voidptr, types.float64, types.uintp, line, line, lines, lines, lines, line))
    def cooling(user, time, n, x, y, primitive, conserved, rate, max_step):
        for k in range(n):
            rate[3][k] = -1 / max(0.9 - y[k], 0.0)
        return 0

    for threads, function in ((1, cooling), (2, cooling), (3, cooling.ctypes)):
        state = stirred(cells=(256, 64), threads=threads)
        state.scheme.add_source(function)
        assert_step_fails(state)
    assert capfd.readouterr().err == ""
