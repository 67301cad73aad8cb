"""Gravity on a mesh that is one cell wide. It keeps the symmetry of whole rings or shells, or meets a thin strip."""
import numpy as np
import pytest

import cucurv
from test_body_pulls import RING, TURN, gas

SPHERE = ("wall", "wall", "axis", "axis")
BROKEN = "one cell along x2, which stands for a whole ring or shell"
WHOLE = [("spherical", np.pi, SPHERE, (0, 0, 1)), ("spherical", np.pi / 2, ("wall", "wall", "axis", "wall"), (0, 0, 1)),
         ("polar", TURN, RING, (1, 0, 0)), ("polar", 1, RING, (0, 1, 0))]


def uniform(geometry, cells, lower, upper, boundaries):
    scheme, state = gas(geometry, cells, lower, upper, boundaries, sound_speed=1)
    state.set_primitive(density=1)
    return scheme, state


@pytest.mark.parametrize("geometry, upper, boundaries, way", [*WHOLE, ("polar", 0.01, RING, (0, 1, 0))])
@pytest.mark.parametrize("distance", [0.3, 30])
def test_a_body_off_the_centre_is_refused(geometry, upper, boundaries, way, distance):
    scheme, state = uniform(geometry, (8, 1), (1, 0), (2, upper), boundaries)
    scheme.add_body(1e-3, distance * np.array(way), softening=20)
    for use in state.body, state.force_on_gas, lambda _: cucurv.Integrator(scheme).step(state):
        with pytest.raises(cucurv.ArgumentError, match=BROKEN + ", but body 0"):
            use(0)
    state.set_body(0, gm=0)
    cucurv.Integrator(scheme).step(state)


@pytest.mark.parametrize("geometry, upper, boundaries, way", WHOLE)
def test_a_body_at_the_centre_feels_no_force_and_may_not_leave(geometry, upper, boundaries, way):
    scheme, state = uniform(geometry, (8, 1), (1, 0), (2, upper), boundaries)
    scheme.add_body(1, (0, 0, 0), feels_gas=True)
    cucurv.Integrator(scheme).advance(state, 0.1)
    assert not np.any([state.body(0).position, state.body(0).force, state.force_on_gas(0)])
    assert state.primitive["velocity_1"][0, 4] == pytest.approx(-0.1 / scheme.mesh.centres[0][0, 4]**2, rel=0.03)
    state.set_body(0, velocity=way)
    with pytest.raises(cucurv.ArgumentError, match=BROKEN + ".*it gets there by"):
        cucurv.Integrator(scheme).step(state)
    assert state.time == 0.1


@pytest.mark.parametrize("geometry, upper, boundaries, way", WHOLE)
def test_static_gravity_must_keep_the_symmetry_too(geometry, upper, boundaries, way):
    scheme, _ = uniform(geometry, (8, 1), (1, 0), (2, upper), boundaries)
    scheme.add_point_mass(1)
    with pytest.raises(cucurv.ArgumentError, match=BROKEN + ", but a point mass"):
        scheme.add_point_mass(1, position=0.3 * np.array(way))
    with pytest.raises(cucurv.ArgumentError, match=BROKEN + ", but uniform gravity"):
        scheme.add_uniform_gravity(way)


@pytest.mark.parametrize("cells, upper", [(1, TURN), (1, 1), (4, TURN), (8, TURN / 4)])
def test_a_body_above_the_centre_of_a_disk_feels_its_whole_rings(cells, upper):
    scheme, state = uniform("polar", (64, cells), (1, 0), (2, upper), RING)
    scheme.add_body(1, (0, 0, 1))
    assert state.body(0).force == pytest.approx([0, 0, -TURN * (2**-0.5 - 5**-0.5)], rel=1e-4, abs=1e-14)


def test_a_thin_strip_pulls_as_a_rod_and_a_wide_one_is_refused():
    scheme, state = uniform("cartesian", (128, 1), (0, -0.01), (1, 0.01), RING)
    scheme.add_body(1, (0.25, 0, 0), softening=0.1)
    assert state.body(0).force == pytest.approx([0.02 * (1 / np.hypot(0.25, 0.1) - 1 / np.hypot(0.75, 0.1)), 0, 0])
    scheme, state = uniform("cartesian", (128, 1), (0, -0.5), (1, 0.5), RING)
    scheme.add_body(1, (0, 0, 0), softening=0.1)
    for x in 0.25, -0.2:
        state.set_body(0, position=(x, 0, 0))
        with pytest.raises(cucurv.ArgumentError, match="one cell along x2.*must be a thin strip"):
            state.body(0)


def test_a_thin_pipe_pulls_as_a_rod_and_a_wide_one_is_refused():
    scheme, state = uniform("cylindrical", (128, 1), (0, 0), (1, 0.005), ("wall", "wall", "axis", "wall"))
    scheme.add_body(1, (0, 0, 0.25), softening=0.1)
    exact = np.pi * 0.005**2 * (1 / np.hypot(0.25, 0.1) - 1 / np.hypot(0.75, 0.1))
    assert state.body(0).force == pytest.approx([0, 0, exact], rel=1e-3)
    scheme, state = uniform("cylindrical", (128, 1), (0, 0), (1, 1), ("wall", "wall", "axis", "wall"))
    scheme.add_body(1, (0, 0, 0.25), softening=0.1)
    with pytest.raises(cucurv.ArgumentError, match="must be a thin strip"):
        state.body(0)


def test_one_ring_of_any_width_may_have_a_star_at_its_centre():
    scheme, state = uniform("polar", (1, 16), (1, 0), (5, TURN), RING)
    scheme.add_body(1, (0, 0, 0))
    assert abs(state.body(0).force).max() < 1e-14
