"""A body is resolved in space and in time. Its softening can follow the scale height; its force can have a taper."""
import numpy as np
import pytest

import cucurv

TURN = 2 * np.pi
RING = ("wall", "wall", "periodic", "periodic")
UNRESOLVED = "body 0 lies in the gas .* softening"


def gas(geometry, cells, lower, upper, boundaries="outflow", sound_speed=1, **options):
    mesh = cucurv.Mesh(getattr(cucurv.Geometry, geometry)(), cells=cells, lower=lower, upper=upper, **options)
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(sound_speed), boundaries=boundaries)
    scheme.gravitational_constant = 1
    state = cucurv.State(scheme)
    state.set_primitive(density=1)
    return scheme, state


def box():
    return gas("cartesian", (64, 32), (-1, -0.5), (1, 0.5))


def disk(frame=0, cells=(32, 128)):
    scheme, state = gas("polar", cells, (0.5, 0), (1.8, TURN), RING, sound_speed=0.05)
    scheme.add_point_mass(1)
    scheme.rotating_frame = frame
    r = scheme.mesh.centres[0]
    state.set_primitive(density=1, velocity_2=r**-0.5 - frame * r)
    return scheme, state


def wake_error(make, end, short_step, **options):
    wakes = []
    for max_step in np.inf, short_step:
        scheme, state = make()
        integrator = cucurv.Integrator(scheme, **options)
        while state.time < end:
            integrator.step(state, max_step=min(max_step, end - state.time + 1e-15))
        density = state.primitive["density"]
        wakes.append(density - density.mean(axis=0))
    return abs(wakes[0] - wakes[1]).max() / abs(wakes[1]).max()


@pytest.mark.parametrize("method", ["ssprk2", "ssprk3", "ssprk104"])
@pytest.mark.parametrize("start", [-0.8, -2])
def test_the_wake_of_a_body_at_mach_20_is_that_of_short_steps(method, start):
    def make():
        scheme, state = box()
        scheme.add_body(1e-3, (start, 0, 0), (20, 0, 0), softening=0.06)
        return scheme, state

    assert wake_error(make, (0.8 - start) / 20, 1e-3, method=method) < 0.05


@pytest.mark.parametrize("frame", [0, -1])
def test_so_is_that_of_a_retrograde_planet_under_orbital_advection(frame):
    def make():
        scheme, state = disk(frame)
        scheme.add_body(1e-4, (1, 0, 0), (0, -1 - frame, 0), softening=0.1)
        return scheme, state

    assert wake_error(make, 1, 0.01, orbital_advection=True, method="ssprk43") < 0.05


@pytest.mark.parametrize("frame, orbital_advection, method", [
    (0, False, "ssprk104"), (1, False, "ssprk3"), (0, True, "ssprk3"), (0, True, "ssprk104"), (1, True, "ssprk104")])
def test_a_planet_that_moves_with_the_gas_and_a_massless_body_cost_no_steps(frame, orbital_advection, method):
    steps = []
    for has_bodies in False, True:
        scheme, state = disk(frame, cells=(64, 192))
        if has_bodies:
            scheme.add_body(1e-12, (1, 0, 0), (0, 1 - frame, 0), softening=0.03)
            scheme.add_body(0, (1, 0.1, 0), (0, -100, 0))
        steps.append(cucurv.Integrator(scheme, method=method, orbital_advection=orbital_advection).step(state))
    assert steps[1] == pytest.approx(steps[0], rel=1e-9)


def test_a_body_that_collapses_the_step_is_named():
    scheme, state = box()
    scheme.add_body(1e-3, (0, 0, 0), (1e9, 0, 0), softening=0.06)
    with pytest.raises(cucurv.UnphysicalError, match="a body limits it"):
        cucurv.Integrator(scheme, min_step=1e-6).step(state)


@pytest.mark.parametrize("geometry, lower, upper, spacing, inside, outside", [
    ("cartesian", (0, 0), (1, 2), "even", [(0.5, 1), (0, 0), (1, 0.3), (0.999, 1.999)],
     [(-1e-6, 1), (0.5, 2.001), (9, 9)]),
    ("polar", (0.01, 0), (2, TURN), "even", [(0.011, 0), (-1, 0), (0, 1.999), (1, -1e-9)],
     [(0, 0), (0.009, 0), (2.2, 0)]),
    ("polar", (0.01, 0), (2, 1), "logarithmic", [(0.02, 0), (1.99, 0), (1, 1)], [(0, 0), (1, -1e-3), (-1, 0)]),
    ("polar", (0, 0), (1, TURN), "even", [(0, 0), (1e-3, 1e-3)], [(1.1, 0)]),
    ("spherical", (0.1, 0), (1, np.pi), "even", [(0.1,), (-0.5,), (0.99,)], [(0,), (0.09,), (-1.1,)]),
    ("spherical", (0, 0), (1, np.pi / 2), "even", [(0,), (0.5,)], [(-0.3,)]),
    ("cylindrical", (-1, 0), (1, 1), "even", [(0,), (1,)], [(1.01,)]),
    ("cylindrical", (-1, 0.01), (1, 1), "even", [], [(0,)])])
def test_a_body_without_softening_is_refused_in_the_gas_alone(geometry, lower, upper, spacing, inside, outside):
    scheme, state = gas(geometry, (8, 12), lower, upper, spacing=(spacing, "even"))
    scheme.add_body(1, (0, 0, 99))
    for point in outside + inside:
        state.set_body(0, position=(*point, 0) if len(point) == 2 else (0, 0, *point))
        if point in outside:
            assert np.isfinite(state.body(0).force).all()
            continue
        with pytest.raises(cucurv.ArgumentError, match=UNRESOLVED):
            state.body(0)


def test_no_place_on_a_coarse_curved_mesh_escapes_the_refusal():
    scheme, state = gas("polar", (24, 8), (0.1, 0), (2, TURN), RING, spacing=("logarithmic", "even"))
    scheme.add_body(1, (0, 0, 0))
    random = np.random.default_rng(1)
    for radius, angle in zip(0.11 * 18**random.random(200), TURN * random.random(200)):
        state.set_body(0, position=(radius * np.cos(angle), radius * np.sin(angle), 0))
        with pytest.raises(cucurv.ArgumentError, match=UNRESOLVED):
            state.body(0)


@pytest.mark.parametrize("gm, height, options, is_refused", [
    (1e-3, 0, dict(softening=0.015), True), (1e-3, 0, dict(softening=0.016), False), (1e-3, 0.016, {}, False),
    (0, 0, {}, False), (0, 0, dict(feels_gas=True), True), (1e-3, 0, dict(growth_time=9), True)])
def test_a_step_needs_a_softening_of_half_a_cell(gm, height, options, is_refused):
    scheme, state = box()
    scheme.add_body(gm, (0.1, 0.1, height), **options)
    if not is_refused:
        assert cucurv.Integrator(scheme).step(state) > 1e-3
        return
    with pytest.raises(cucurv.ArgumentError, match=UNRESOLVED):
        cucurv.Integrator(scheme).step(state)


def test_a_body_without_softening_is_stopped_before_it_wanders_into_the_gas():
    scheme, state = box()
    scheme.add_body(1e-6, (-3, 0.1, 0), (500, 0, 0))
    with pytest.raises(cucurv.ArgumentError, match=UNRESOLVED):
        cucurv.Integrator(scheme).advance(state, 1)
    assert -3 < state.body(0).position[0] < -1


def test_the_softening_follows_the_scale_height_along_an_eccentric_orbit():
    scheme, state = disk(cells=(16, 64))
    scheme.add_body(1e-3, (0.7, 0, 0), (0, 1.35, 0), softening=0.2)
    scheme.set_body_softening_law(0, 2 / 3, flaring_index=0.25)
    cucurv.Integrator(scheme, orbital_advection=True).advance(state, 2)
    body, (r, phi) = state.body(0), scheme.mesh.centres
    assert (body.softening, body.softening_radius, body.flaring_index) == (0.2, 2 / 3, 0.25)
    position = complex(*body.position[:2])
    softening = 0.2 * (1.5 * abs(position))**1.25
    assert softening > 0.35
    distance = abs(r * np.exp(1j * phi) - position)
    assert state.potential() == pytest.approx(-1 / r - 1e-3 / np.hypot(distance, softening), rel=1e-12)


@pytest.mark.parametrize("primary", ["point mass", "body", "sheet"])
@pytest.mark.parametrize("distance, weight", [(0.45, 0), (0.75, 0.5), (0.875, 0.84375), (1.05, 1)])
def test_the_taper_rises_from_half_its_extent_to_all_of_it(primary, distance, weight):
    """That is 0.8 Hill radii, or 0.2. One cell beside the body has more gas than the rest, and the opposite less."""
    half = 4.5 * 0.1 * distance
    sides = ("shearing",) * 2 + ("periodic",) * 2 if primary == "sheet" else "outflow"
    scheme, state = gas("cartesian", (9, 9), (-half, -half), (half, half), sides)
    scheme.add_body(3 * 0.25**3, (0, 0, 0), softening=0.1)
    scheme.set_body_hill_taper(0, 0.8)
    if primary == "sheet":
        scheme.set_shearing_sheet(1, shear=1.5)
    else:
        (scheme.add_body if primary == "body" else scheme.add_point_mass)(8, position=(2, 0, 0))
    density = np.ones((9, 9))
    density[[2, 6], 4] = 0.5, 1.5
    state.set_primitive(density=density)
    whole = -state.force_on_gas(0)[1]
    assert whole > 1e-3 and state.body(0).hill_taper == 0.8
    assert state.body(0).force[1] == pytest.approx(weight * whole, abs=1e-14)


@pytest.mark.parametrize("has_self_gravity", [False, True])
def test_an_axisymmetric_disk_exerts_no_torque_under_a_taper_either(has_self_gravity):
    scheme, state = disk()
    scheme.add_body(1e-3, (np.cos(0.01), np.sin(0.01), 0), softening=0.03)
    scheme.set_body_hill_taper(0, 1)
    if has_self_gravity:
        scheme.set_self_gravity(lambda time, density: 0 * density)
    assert abs(state.body(0).torque) < 1e-14


def test_a_tapered_planet_gains_its_own_torque_and_the_gas_the_whole():
    scheme, state = disk()
    scheme.gravitational_constant = 1e-3
    scheme.add_body(3e-3, (1, 0, 0), (0, 1, 0), softening=0.1, feels_gas=True)
    scheme.set_body_hill_taper(0, 2)
    integrator = cucurv.Integrator(scheme)

    def books():
        body = state.body(0)
        return (np.array([body.gm / 1e-3 * np.cross(body.position, body.velocity)[2], state.angular_momentum()]),
                np.array([body.torque, np.cross(body.position, state.force_on_gas(0))[2]]))

    integrator.advance(state, 2)
    momenta, torques = books()
    dt = integrator.step(state)
    later_momenta, later_torques = books()
    assert abs(torques.sum()) > 0.1 * abs(torques[1])
    assert (later_momenta - momenta) / dt == pytest.approx((torques + later_torques) / 2, rel=1e-3)


def test_settings_that_cannot_work_are_refused():
    scheme, state = box()
    scheme.add_body(1, (0.1, 0, 0), softening=0.1)
    for words, law in ("radius is nan", (np.nan,)), ("index is 2", (1, 2)), ("needs the radius", (0, 0.25)):
        with pytest.raises(cucurv.ArgumentError, match=words):
            scheme.set_body_softening_law(0, *law)
    with pytest.raises(cucurv.ArgumentError, match="taper is -1"):
        scheme.set_body_hill_taper(0, -1)
    scheme.set_body_hill_taper(0, 1)
    with pytest.raises(cucurv.ArgumentError, match="no Hill sphere"):
        state.body(0)
    scheme.set_body_softening_law(0, 1)
    with pytest.raises(cucurv.ArgumentError, match=UNRESOLVED + " of 0.01"):
        cucurv.Integrator(scheme).step(state)
