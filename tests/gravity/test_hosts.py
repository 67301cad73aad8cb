"""A solver in Python, and checkpoints."""

import cucurv
import numpy as np
import pytest
from bodies import PI, potential_of, scheme_of

MESH = cucurv.Mesh(cucurv.Geometry.polar(), cells=(5, 8), lower=(1, 0), upper=(2, 2 * PI))
RINGS = ["wall", "wall", "periodic", "periodic"]


def test_a_python_function_can_stand_in_for_a_solver():
    built_in = scheme_of(MESH, "thin_disk", boundaries=RINGS)
    own = scheme_of(MESH, lambda time, density: potential_of(built_in, density), boundaries=RINGS)
    gas = {"mass": np.random.default_rng(4).uniform(1, 2, MESH.shape), "momentum_1": 0, "momentum_2": 1}
    expected = np.array(own.rhs(0, gas))
    inner = np.s_[..., 1:-1]  # the built-in solver also gives the potential on the sides
    assert np.array_equal(np.array(built_in.rhs(0, gas))[inner], expected[inner]) and own.self_gravity == "callback"
    own.set_self_gravity(lambda time, density: (potential_of(built_in, density), {"x1_upper": 0, "x2_lower": 0}))
    assert np.array_equal(np.any(np.array(own.rhs(0, gas)) != expected, axis=(0, 1)), [0, 0, 0, 0, 1])
    own.set_self_gravity(lambda time, density: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        own.rhs(0, gas)
    own.set_self_gravity(None)
    assert not potential_of(own, 1).any()


@pytest.mark.skipif(not hasattr(cucurv._library.lib, "cucurv_state_write_hdf5"), reason="built without HDF5")
@pytest.mark.parametrize("kind, options, words", [
    (None, {}, 'self_gravity is "thin_disk, softening 0.03" in the file, and not set here'),
    ("thin_disk", {}, 'in the file, and "thin_disk, softening 0" here'),
    ("thin_disk", {"softening": 0.03, "constant": 2}, "gravitational_constant is 1 in the file, and 2 here"),
])
def test_a_checkpoint_refuses_other_self_gravity_but_a_run_may_gain_it(tmp_path, kind, options, words):
    heavy = cucurv.State(scheme_of(MESH, "thin_disk", softening=0.03))
    light = cucurv.State(cucurv.Scheme(MESH, cucurv.Physics.isothermal(1)))
    for name, state in ("heavy.h5", heavy), ("light.h5", light):
        state.set_primitive(density=1)
        state.write_hdf5(tmp_path / name)
    with pytest.raises(cucurv.ArgumentError, match=words):
        cucurv.State(scheme_of(MESH, kind, **options)).read_hdf5(tmp_path / "heavy.h5")
    heavy.read_hdf5(tmp_path / "light.h5")
