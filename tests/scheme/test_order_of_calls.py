"""What a scheme does, or refuses, depends on its settings and not on the way in which it came by them."""
import numpy as np
import pytest

import cucurv


def set_sides(scheme, kinds):
    for side, kind in zip(("x1_lower", "x1_upper", "x2_lower", "x2_upper"), np.repeat(kinds, 2)):
        scheme.set_boundary(side, str(kind))


# Each setting, and its values. The first is that of a new scheme.
SETTINGS = {
    "sides": (set_sides, [("wall", "periodic"), ("shearing", "periodic"), ("periodic", "periodic"), ("wall", "wall")]),
    "sheet": (lambda scheme, omega: scheme.set_shearing_sheet(omega), [0, 1]),
    "frame": (lambda scheme, omega: setattr(scheme, "rotating_frame", omega), [0, 0, 0.5]),
    "viscosity": (lambda scheme, law: scheme.set_alpha_viscosity(0.01, gm=1) if law == "alpha" else
                  scheme.set_viscosity(law), [0, 1e-3, "alpha", lambda time, x, y, gas: 1e-3 * gas["density"]]),
    "equilibrium": (lambda scheme, on: scheme.set_equilibrium(dict(density=1, pressure=1) if on else None), [0, 0, 1]),
    "reconstruction": (lambda scheme, name: setattr(scheme, "reconstruction", name), ["linear", "mp5"]),
    "flux": (lambda scheme, name: setattr(scheme, "flux", name), ["central_upwind", "lhllc"]),
    "floor": (lambda scheme, value: scheme.set_floor("density", value), [0, 0.95])}


def new_scheme():
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(6, 5), lower=(0.5, -0.5), upper=(1.5, 0.5))
    return cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=("wall", "wall", "periodic", "periodic"))


def outcome(scheme, orbital_advection):
    state, (x, y) = cucurv.State(scheme), scheme.mesh.centres
    state.set_primitive(density=1 + 0.1 * np.sin(7 * x + 3 * y), velocity_1=0.1 * y, velocity_2=-x, pressure=1)
    try:
        cucurv.Integrator(scheme, orbital_advection=orbital_advection).step(state)
    except cucurv.ArgumentError:
        return "refused"
    return np.array(state.conserved).tobytes()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(8))
def test_a_scheme_that_was_changed_between_steps_acts_as_a_new_one(seed):
    random, scheme = np.random.default_rng(seed), new_scheme()
    now, seen = {name: values[0] for name, (_, values) in SETTINGS.items()}, set()
    for _ in range(60):
        name = random.choice(list(SETTINGS))
        setter, values = SETTINGS[name]
        value, orbital_advection = values[random.integers(len(values))], bool(random.integers(2))
        try:
            setter(scheme, value)
            now[name] = value
        except cucurv.ArgumentError:
            assert {name, "frame", "sheet"} == {"frame", "sheet"}
        fresh = new_scheme()
        for name in random.permutation(list(now)):
            SETTINGS[name][0](fresh, now[name])
        result = outcome(scheme, orbital_advection)
        assert result == outcome(fresh, orbital_advection), now
        seen.add(result == "refused")
    assert seen == {True, False}
