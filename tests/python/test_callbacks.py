"""NumPy functions as callbacks, their exceptions, hooks, interrupts and threads."""
import gc
import math
import os
import queue
import signal
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cucurv
from cucurv import ArgumentError, Geometry, Integrator, Mesh, Physics, Scheme, State, Variable


class Trouble(Exception):
    pass


def fail(*_):
    raise Trouble("in a callback")


def euler_flux(direction, x1, x2, primitive, conserved):
    velocity, pressure = primitive[1 + direction], primitive["pressure"]
    flux = np.asarray(conserved) * velocity
    flux[1 + direction] += pressure
    flux[3] += pressure * velocity
    return flux


def euler_speeds(direction, x1, x2, primitive, conserved):
    sound = np.sqrt(1.4 * primitive["pressure"] / primitive["density"])
    return primitive[1 + direction] - sound, primitive[1 + direction] + sound


def euler_source(x1, x2, c, primitive, conserved):
    rho, v1, v2, p = primitive
    return {"momentum_1": c["c212"] * (rho * v2 * v2 + p) + c["c313"] * p - c["c121"] * rho * v1 * v2,
            "momentum_2": c["c121"] * (rho * v1 * v1 + p) + c["c323"] * p - c["c212"] * rho * v1 * v2}


def numpy_euler(**changes):
    functions = dict(
        flux=euler_flux, eigenvalues=euler_speeds, geometric_source=euler_source,
        to_primitive=lambda u: (u[0], u[1] / u[0], u[2] / u[0], 0.4 * (u[3] - (u[1]**2 + u[2]**2) / (2 * u[0]))),
        to_conserved=lambda w: (w[0], w[0] * w[1], w[0] * w[2], w[3] / 0.4 + w[0] * (w[1]**2 + w[2]**2) / 2),
        admissible=lambda w: {"density": w["density"] > 0, "pressure": w["pressure"] > 0})
    return Physics([Variable("mass", primitive="density", role="density"),
                    Variable("momentum_1", primitive="velocity_1", role="momentum_1"),
                    Variable("momentum_2", primitive="velocity_2", role="momentum_2"),
                    Variable("energy", primitive="pressure", role="energy")], **{**functions, **changes})


def advanced(state, end_time=0.05):
    Integrator(state.scheme).advance(state, end_time)
    return state.conserved


@pytest.mark.parametrize("threads", [1, 2])
def test_euler_and_a_sphere_in_numpy_agree_with_the_built_in_ones(threads):
    def run(geometry, physics):
        mesh = Mesh(geometry, cells=(10, 24), lower=(1, 0.5), upper=(2, 2))
        state, (r, theta) = State(Scheme(mesh, physics, boundaries="wall", threads=threads)), mesh.centres
        state.set_primitive(density=r, velocity_1=np.cos(theta) / 4, velocity_2=r / 5, pressure=theta, dye=r - 1)
        gc.collect()
        return advanced(state)
    assert_allclose(run(Geometry(lambda r, theta: (1, r, r * np.sin(theta))), numpy_euler(tracers=["dye"])),
                    run(Geometry.spherical(), Physics.euler(1.4, tracers=["dye"])), rtol=0, atol=1e-12)


def test_positions_from_numpy_agree_with_the_built_in_ones():
    def position(r, phi):
        cos, sin = np.cos(phi), np.sin(phi)
        return (r * cos, r * sin, 0), (cos, sin, 0), (-sin, cos, 0), (0, 0, 1)
    mine, polar = Geometry(lambda r, phi: (1, r, 1), position=position), Geometry.polar()
    assert_allclose(mine.positions([1, 2], 0.5), polar.positions([1, 2], 0.5))
    assert_allclose(mine.basis([1, 2], 0.5), polar.basis([1, 2], 0.5))
    assert_allclose(mine.basis(1, 0.5)[1], [-math.sin(0.5), math.cos(0.5), 0])


def test_admissible_names_the_variable_to_blame(box):
    with pytest.raises(cucurv.UnphysicalError, match="pressure"):
        box(numpy_euler()).set_primitive(pressure=-1)


def test_variables_may_take_the_default_names_in_any_order():
    assert Physics(["u1", "u0"], flux=fail, eigenvalues=fail).primitive_names == ("u1", "u0")


def test_a_wall_in_numpy_has_the_bits_of_the_built_in_one(stirred):
    def wall(side, time, x1, x2, inner):
        normal = f"velocity_{side[1]}"
        return {normal: -inner[normal]}
    assert_array_equal(advanced(stirred(boundaries=wall)), advanced(stirred()))


def test_heating_as_time_squared_is_integrated_exactly(box):
    state = box()
    state.scheme.add_source(lambda time, *_: {"energy": 3 * time**2})
    gc.collect()
    assert_allclose(advanced(state, 0.5)["energy"], 2.5 + 0.5**3, rtol=1e-14)


@pytest.mark.parametrize("max_step", [1e-3, lambda time, x1, x2, *_: np.where((x1 > 0.9) & (x2 < 0.1), 1e-3, 1)])
def test_a_source_limits_the_step(box, max_step):
    state = box()
    state.scheme.add_source(lambda *_: {}, max_step=max_step)
    assert Integrator(state.scheme).step(state) == pytest.approx(1e-3)


def test_potential_viscosity_and_sound_speed_agree_with_their_constants(box):
    def run(sound_speed, viscosity, add_gravity):
        state = box(Physics.isothermal(sound_speed))
        state.set_primitive(velocity_1=np.sin(5 * state.scheme.mesh.centres[1]))
        state.scheme.set_viscosity(viscosity)
        add_gravity(state.scheme)
        return advanced(state)
    assert_allclose(run(lambda x, y: 2, lambda *_: 0.1, lambda scheme: scheme.add_potential(lambda t, x, y: 3 * y)),
                    run(2, 0.1, lambda scheme: scheme.add_uniform_gravity((0, -3, 0))), atol=1e-13)


def test_a_moving_potential_gets_the_time(box):
    state = box()
    state.scheme.add_potential(lambda time, x, y: time * x, moving=True)
    assert_allclose(state.scheme.rhs(2, state.conserved)["momentum_1"], -2)


def test_shorter_step_is_heeded(box):
    def source(time, *_):
        if time > 0.01:
            raise cucurv.ShorterStep
        return {}
    state = box()
    state.scheme.add_source(source)
    assert Integrator(state.scheme).step(state) <= 0.01 and state.counter("shorter_steps") > 0


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("install", [
    lambda scheme, function: scheme.add_source(function({})),
    lambda scheme, function: scheme.set_boundary("x2_upper", function({})),
    lambda scheme, function: scheme.add_potential(function(0), moving=True),
    lambda scheme, function: scheme.set_viscosity(function(0)),
], ids=["source", "boundary", "potential", "viscosity"])
def test_an_exception_comes_back_and_the_state_stays(stirred, install, threads):
    def failing_late(result):
        return lambda *arguments: fail() if broken and any(a > 0 for a in arguments if type(a) is float) else result
    state, unbroken, broken = stirred(cells=(8, 32), threads=threads), stirred(cells=(8, 32)), True
    install(state.scheme, failing_late)
    install(unbroken.scheme, failing_late)
    before = np.array(state.conserved)
    with pytest.raises(Trouble) as caught:
        advanced(state)
    assert traceback.extract_tb(caught.tb)[-1].name == "fail"
    assert_array_equal(state.conserved, before)
    assert state.time == 0
    broken = False
    assert_array_equal(advanced(state), advanced(unbroken))


def test_an_exception_in_a_worker_thread_comes_back_once(stirred):
    def flux(*arguments):
        return euler_flux(*arguments) if threading.get_ident() == main else fail()
    main, state = threading.get_ident(), stirred(numpy_euler(flux=flux), cells=(16, 256), threads=2)
    if state.scheme.threads == 1:
        pytest.skip("the library was built without OpenMP")
    with pytest.raises(Trouble):
        Integrator(state.scheme).step(state)
    with pytest.raises(ArgumentError, match="theta"):
        state.scheme.theta = 5


def test_an_exception_in_a_geometry_comes_back():
    with pytest.raises(Trouble):
        Mesh(Geometry(fail).logarithmic(direction=0), cells=(2, 2), lower=(0, 0), upper=(1, 1))


@pytest.mark.parametrize("result, error, cause", [
    (None, ArgumentError, "the source must be a dict"), ({"heat": 1}, ArgumentError, "'heat'"),
    ({"mass": np.ones(7777)}, ArgumentError, "mass of the source"), ({"mass": math.nan}, cucurv.Error, "mass"),
])
def test_a_bad_result_names_its_cause(box, result, error, cause):
    state = box()
    state.scheme.add_source(lambda *_: result)
    with pytest.raises(error, match=cause):
        advanced(state)


def test_a_callback_may_keep_its_arguments_but_not_write_to_them(box):
    def source(time, x1, x2, primitive, conserved):
        kept.append(primitive["pressure"])
        conserved["mass"][0] = 2
    state, kept = box(), []
    state.scheme.add_source(source)
    with pytest.raises(ValueError, match="read-only"):
        advanced(state)
    del state
    gc.collect()
    assert_allclose(kept[0], 1)


def test_a_callback_may_read_settings_but_not_use_its_scheme(box):
    state = box()
    state.scheme.add_source(lambda *_: {"energy": state.scheme.theta})
    assert_allclose(advanced(state, 0.1)["energy"], 2.5 + 0.13)
    state.scheme.add_source(lambda *_: state.set_primitive(density=2))
    with pytest.raises(cucurv.Error, match="in a hook"):
        advanced(state, 1)


def test_a_hook_runs_once_a_step_and_may_change_and_stop_the_run(box):
    def hook(state, dt):
        steps.append(dt)
        state.set_primitive(density=2 * state.primitive["density"])
        return len(steps) == 3
    state, steps = box(), []
    integrator = Integrator(state.scheme)
    assert integrator.advance(state, math.inf, hook=hook) is False
    assert state.time == steps[0] + steps[1] + steps[2]
    assert (state.counter("steps"), state.totals()["mass"]) == (3, pytest.approx(8))
    assert integrator.advance(state, 1) is True and len(steps) == 3 and state.time == 1


def test_after_an_exception_in_a_hook_the_step_stands(box):
    state = box()
    with pytest.raises(Trouble):
        Integrator(state.scheme).advance(state, 1, hook=fail)
    assert state.counter("steps") == 1


def test_a_hook_cannot_step_its_state(box):
    state = box()
    integrator = Integrator(state.scheme)
    with pytest.raises(cucurv.Error, match="hook"):
        integrator.advance(state, 1, hook=lambda state, dt: integrator.step(state))


@pytest.mark.parametrize("with_source", [False, True])
def test_ctrl_c_ends_a_run_between_steps(stirred, with_source):
    def interrupt():
        while state.counter("steps") < 3:
            threading.Event().wait(0.001)
        os.kill(os.getpid(), signal.SIGINT)
    state, unbroken = stirred(), stirred()
    if with_source:
        state.scheme.add_source(lambda *_: {})
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores the signal
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=interrupt).start()
            advanced(state, math.inf)
    finally:
        signal.signal(signal.SIGINT, previous)
    Integrator(unbroken.scheme).advance(unbroken, math.inf, hook=lambda run, dt: run.time >= state.time)
    assert unbroken.time == state.time
    assert_array_equal(advanced(state, state.time + 0.1), advanced(unbroken, unbroken.time + 0.1))


def test_an_interrupt_at_any_moment_leaves_the_scheme_usable(stirred):
    state = stirred(cells=(3, 3))
    state.scheme.add_source(lambda *_: {})
    integrator, mass = Integrator(state.scheme), state.totals()["mass"]
    gc.collect()  # Python drops an interrupt that falls in a finalizer
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for delay in np.random.default_rng(1).uniform(1e-6, 1e-3, 500):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, delay)
                integrator.advance(state, state.time + 1e4, hook=lambda state, dt: False)
            assert state.totals()["mass"] == pytest.approx(mass)
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_python_runs_while_a_step_is_made(box):
    """With switching put off, a second thread gets the GIL only if the call gives it up."""
    def meddle():
        started.wait()
        try:
            state.totals()
        except cucurv.Error as error:
            return str(error)
    state, started, interval = box(cells=(256, 256)), threading.Event(), sys.getswitchinterval()
    integrator = Integrator(state.scheme, method="ssprk104")
    sys.setswitchinterval(1000)
    try:
        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(meddle)
            started.set()
            for _ in range(100):  # any other call of the library would give up the GIL too
                if other.done():
                    break
                integrator.step(state)
    finally:
        sys.setswitchinterval(interval)
    assert "another thread" in other.result()


def test_the_progress_bar_reaches_the_end(box, capsys):
    pytest.importorskip("tqdm")
    state = box()
    Integrator(state.scheme).advance(state, 0.1)
    assert capsys.readouterr().err == ""
    Integrator(state.scheme).advance(state, 0.25, progress=True)
    assert "t = 0.25 100%" in capsys.readouterr().err


def in_two_blocks(work):
    """Runs work(mesh, rank) in two threads, on the halves along x1 of the mesh of the fixture."""
    inbox = [queue.Queue(), queue.Queue()]

    def block(rank):
        def swap(values):
            inbox[1 - rank].put(values)
            return inbox[rank].get(timeout=60)

        def exchange(direction, *sent):
            return swap(sent)[::-1]

        def reduce(reduction, values):
            return {"sum": np.add, "max": np.maximum}[reduction](values, swap(values))
        return work(Mesh.block(Geometry.cartesian(), whole=(8, 6), lower=(0, 0), upper=(1, 1), first=(4 * rank, 0),
                               cells=(4, 6), exchange=exchange, reduce=reduce), rank)
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(block, range(2)))


def test_two_blocks_have_the_bits_of_the_whole(stirred):
    def work(mesh, rank):
        assert list(mesh.reduce("sum", [rank, 5])) == [1, 10]
        state = State(Scheme(mesh, Physics.euler(1.4), boundaries="wall"))
        state.set_conserved(np.asarray(whole.conserved)[:, :, 4 * rank:4 * rank + 4])
        return advanced(state)
    whole = stirred()
    assert_array_equal(np.concatenate(in_two_blocks(work), axis=2), advanced(whole))


def test_a_failure_on_one_block_is_raised_on_all():
    def work(mesh, rank):
        with pytest.raises((cucurv.CallbackError, Trouble)[rank], match="in a callback"), mesh.agree():
            if rank == 1:
                fail()
        with mesh.agree():
            return rank
    assert in_two_blocks(work) == [0, 1]
