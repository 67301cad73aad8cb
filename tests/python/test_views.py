"""A state keeps its array up to date exactly when somebody can see it."""
import numpy as np
import pytest

from cucurv import Geometry, Integrator, Mesh, Physics, Scheme, State


def wave(lent=False):
    mesh = Mesh(Geometry.cartesian(), cells=(12, 5), lower=(0, 0), upper=(1, 1))
    scheme = Scheme(mesh, Physics.euler(1.4), boundaries="periodic")
    state = State(scheme, array=np.zeros((4, 5, 12)) if lent else None)
    state.set_primitive(density=2 + np.sin(2 * np.pi * mesh.centres[0]), velocity_1=1, pressure=1)
    return state, Integrator(scheme)


def test_a_state_without_views_makes_no_copies():
    state, integrator = wave()
    before = state.conserved["mass"].copy()
    integrator.advance(state, 0.1)
    assert np.array_equal(state._array[0], before)
    assert not np.array_equal(state.conserved["mass"], before)


@pytest.mark.parametrize("seed", range(20))
def test_views_follow_the_run_whenever_they_are_taken_written_and_dropped(seed):
    """A state in the user's own array, which is always stepped in place, tells what is right."""
    rng = np.random.default_rng(seed)
    runs = wave(), wave(lent=True)
    views = [None, None]
    for action in rng.choice(["step", "advance", "hook", "view", "drop", "write", "set"], 30):
        for k, (state, integrator) in enumerate(runs):
            def take(*_):
                views[k] = state.conserved["mass"][1:3]
            if action == "step":
                integrator.step(state)
            elif action in ("advance", "hook"):
                integrator.advance(state, state.time + 0.04, hook=take if action == "hook" else None)
            elif action == "view":
                take()
            elif action == "drop":
                views[k] = None
            elif action == "write":
                (state.conserved["mass"] if views[k] is None else views[k])[0] *= 1.01
            else:
                state.set_conserved(momentum_2=0.01)
        assert np.array_equal(*views)
        assert np.array_equal(runs[0][0].primitive, runs[1][0].primitive)


def test_a_callback_may_read_the_conserved_fields():
    state, integrator = wave()
    seen = []
    state.scheme.add_source(lambda *_: seen.append(state.conserved["mass"].sum()) or {})
    integrator.advance(state, 0.05)
    assert seen == pytest.approx([120] * len(seen)) and seen
