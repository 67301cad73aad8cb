"""Bodies follow Kepler and Newton, and the gas feels them as it feels any potential."""
import numpy as np
import pytest

import cucurv

TURN = 2 * np.pi
RING = ("wall", "wall", "periodic", "periodic")


def still_gas(scheme, density=1):
    state = cucurv.State(scheme)
    state.set_primitive(density=density)
    return state


def far_box():
    """Gas that only sets the pace."""
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(2, 2), lower=(100, 100), upper=(500, 500))
    return cucurv.Scheme(mesh, cucurv.Physics.isothermal(300), boundaries="wall")


def disk(frame=0, cells=(24, 64), density=1, spacing="even"):
    mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=cells, lower=(0.5, 0), upper=(1.8, TURN),
                       spacing=(spacing, "even"))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(0.1), boundaries=RING)
    scheme.add_point_mass(1)
    scheme.rotating_frame = frame
    state, r = cucurv.State(scheme), mesh.centres[0]
    state.set_primitive(density=density, velocity_2=r**-0.5 - frame * r)
    return scheme, state


def turned(vector, angle):
    planar = complex(*vector[:2]) * np.exp(1j * angle)
    return np.array([planar.real, planar.imag, vector[2]])


def kepler(gm, eccentricity, time):
    """The position on an orbit with a semi-major axis of 1, which starts at its pericentre."""
    anomaly = mean = np.sqrt(gm) * time
    for _ in range(60):
        anomaly = mean + eccentricity * np.sin(anomaly)
    return np.array([np.cos(anomaly) - eccentricity, np.sqrt(1 - eccentricity**2) * np.sin(anomaly), 0])


@pytest.mark.parametrize("frame, cfl", [(0, 0.4), (0, 0.05), (0.7, 0.4)])
def test_an_eccentric_orbit_keeps_its_energy_and_its_phase_for_100_turns(frame, cfl):
    scheme = far_box()
    scheme.add_point_mass(1)
    scheme.rotating_frame = frame
    index = scheme.add_body(0, (0.5, 0, 0), (0, np.sqrt(3) - 0.5 * frame, 0))
    state = still_gas(scheme)
    cucurv.Integrator(scheme, cfl=cfl).advance(state, 100.3 * TURN)
    body = state.body(index)
    velocity = body.velocity + np.cross((0, 0, frame), body.position)
    assert velocity @ velocity / 2 - 1 / np.linalg.norm(body.position) == pytest.approx(-0.5, rel=1e-12)
    assert turned(body.position, frame * state.time) == pytest.approx(kepler(1, 0.5, state.time), abs=1e-9)


def test_a_binary_and_a_body_under_the_indirect_term_have_keplers_period_of_their_total_mass():
    speed = np.sqrt(1.5 * 3)
    pair, falling = far_box(), far_box()
    for gm, share in (1, -1 / 3), (0.5, 2 / 3):
        pair.add_body(gm, (0.5 * share, 0, 0), (0, speed * share, 0), softening=0.2)
    falling.add_point_mass(1)
    falling.add_body(0.5, (0.5, 0, 0), (0, speed, 0), softening=0.2)
    falling.indirect_term = True
    states = [still_gas(scheme) for scheme in (pair, falling)]
    for state in states:
        cucurv.Integrator(state.scheme).advance(state, 20)
    assert states[0].body(1).position - states[0].body(0).position == pytest.approx(kepler(1.5, 0.5, 20), abs=1e-11)
    assert states[1].body(0).position == pytest.approx(kepler(1.5, 0.5, 20), abs=1e-11)


def test_a_body_in_a_shearing_sheet_follows_hills_epicycle():
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(4, 4), lower=(-1, -1), upper=(1, 1))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries=("shearing",) * 2 + ("periodic",) * 2)
    scheme.set_shearing_sheet(2, shear=1.5)
    scheme.add_body(0, (0.1 + 0.3, 0, 0.2), (0, -3 * 0.1 - 4 * 0.3, 0))
    state = cucurv.State(scheme)
    state.set_primitive(density=1, velocity_2=-3 * mesh.centres[0])
    cucurv.Integrator(scheme).advance(state, 5)
    expected = [0.1 + 0.3 * np.cos(10), -3 * 0.1 * 5 - 0.6 * np.sin(10), 0.2 * np.cos(10)]
    assert state.body(0).position == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("options", [{}, {"orbital_advection": True}, {"method": "ssprk104"}])
def test_the_gas_feels_a_growing_planet_as_the_same_potential_by_callback(options):
    q, growth_time = 0.01, 0.7

    def potential(time, r, phi):
        gm, cosine = q * np.sin(np.pi / 2 * min(time / growth_time, 1))**2, np.cos(phi - time)
        return -gm / np.sqrt(r**2 + 1 - 2 * r * cosine + 0.2**2)

    (built_in, a), (by_hand, b) = disk(cells=(12, 24)), disk(cells=(12, 24))
    built_in.add_body(q, (1, 0, 0), (0, 1, 0), softening=0.2, growth_time=growth_time)
    by_hand.add_potential(potential, moving=True)
    while a.time < 1:
        dt = cucurv.Integrator(built_in, **options).step(a)
        cucurv.Integrator(by_hand, **options).step(b, max_step=dt)
    assert np.ptp(a.primitive["density"], axis=0).max() > 0.1
    assert np.asarray(a.conserved) == pytest.approx(np.asarray(b.conserved), abs=1e-12)


def test_a_planet_at_rest_in_its_frame_is_a_point_mass_with_an_indirect_potential():
    q = 0.01
    (built_in, a), (by_hand, b) = disk(np.sqrt(1 + q)), disk(np.sqrt(1 + q))
    built_in.add_body(q, (1, 0, 0), softening=0.2)
    built_in.indirect_term = True
    by_hand.add_point_mass(q, position=(1, 0, 0), softening=0.2)
    by_hand.add_potential(lambda time, r, phi: q * r * np.cos(phi))
    for state in a, b:
        cucurv.Integrator(state.scheme, orbital_advection=True).advance(state, 1)
    assert a.body(0).position == pytest.approx([1, 0, 0], abs=1e-14)
    assert a.potential_energy() == pytest.approx(b.potential_energy(), rel=1e-13)
    assert np.asarray(a.conserved) == pytest.approx(np.asarray(b.conserved), abs=1e-12)


def orbital_momentum(state, frame=0):
    body = state.body(0)
    return body.gm * (np.cross(body.position, body.velocity)[2] + frame * body.position @ body.position)


@pytest.mark.parametrize("frame, method, spacing", [(0, "ssprk3", "even"), (1, "ssprk43", "logarithmic"),
                                                    (0, "ssprk104", "even"), (1, None, "even")])
def test_a_migrating_planet_loses_the_angular_momentum_that_the_gas_gains(frame, method, spacing):
    """To round-off with orbital advection, which a method here stands for."""
    scheme, state = disk(frame, cells=(32, 128), density=2e-3, spacing=spacing)
    scheme.gravitational_constant = 3
    scheme.add_body(1e-3, (1, 0, 0), (0, 1 - frame, 0), softening=0.1, feels_gas=True)
    gas, planet = state.angular_momentum(), orbital_momentum(state, frame) / 3
    cucurv.Integrator(scheme, method=method or "ssprk3", orbital_advection=bool(method)).advance(state, TURN)
    gained, lost = state.angular_momentum() - gas, planet - orbital_momentum(state, frame) / 3
    assert lost > 1e-4 * planet
    assert gained == pytest.approx(lost, rel=1e-9 if method else 1e-4)


def test_with_the_indirect_term_the_angular_momentum_about_the_barycentre_holds():
    """The gas is light, as it lacks its own gravity; and it keeps off the walls, which move with the star."""
    scheme, state = disk(cells=(32, 128))
    r, phi = scheme.mesh.centres
    bump = np.exp(-50 * (r - 1.2)**2) * (1 + 0.5 * np.cos(phi))
    state.set_primitive(density=1e-7 * (bump + 1e-6))
    scheme.gravitational_constant, scheme.indirect_term = 1, True
    scheme.add_body(0.01, (0, 0.7, 0), (-1.2, 0, 0), softening=0.15, feels_gas=True)

    def total():
        body, gas = state.body(0), state.primitive
        mass, place = gas["density"] * scheme.mesh.volumes, r * np.exp(1j * phi)
        moment = np.sum(mass * place) + body.gm * complex(*body.position[:2])
        momentum = np.sum(mass * (gas["velocity_1"] + 1j * gas["velocity_2"]) * place / r)
        momentum += body.gm * complex(*body.velocity[:2])
        shift = (moment.conjugate() * momentum).imag / (1 + body.gm + mass.sum())
        return state.angular_momentum() + orbital_momentum(state) - shift

    before, gas = total(), state.angular_momentum()
    cucurv.Integrator(scheme).advance(state, 0.5)
    assert abs(total() - before) < 0.01 * abs(state.angular_momentum() - gas)


def test_a_body_in_a_box_gains_the_momentum_that_the_gas_loses():
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(32, 24), lower=(-2, -1.5), upper=(2, 1.5))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries="periodic")
    scheme.gravitational_constant = 0.1
    scheme.add_body(0.2, (-0.4, 0.2, 0), (1, -0.5, 0), softening=0.3, feels_gas=True)
    state = still_gas(scheme)
    cucurv.Integrator(scheme, cfl=0.1).advance(state, 0.5)
    gained = [state.totals()[name] for name in ("momentum_1", "momentum_2")]
    assert np.hypot(*gained) > 0.01
    assert gained == pytest.approx(2 * ((1, -0.5) - state.body(0).velocity[:2]), rel=1e-3)


def test_an_axisymmetric_ball_pulls_a_body_on_the_axis_with_the_mass_inside_it():
    errors = []
    for cells in 32, 64:
        mesh = cucurv.Mesh(cucurv.Geometry.spherical(), cells=(cells, cells), lower=(0, 0), upper=(2, np.pi))
        scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries=("wall", "wall", "axis", "axis"))
        scheme.add_body(3, (0, 0, 4))
        force = still_gas(scheme, 5).body(0).force
        assert list(force[:2]) == [0, 0]
        errors.append(abs(force[2] / (-3 * 5 * 4 / 3 * np.pi * 2**3 / 4**2) - 1))
    assert errors[1] < min(1e-3, errors[0] / 3.5)


@pytest.mark.parametrize("position", [(1, 0.3, 0), (0.2, -1, 0.4), (0, 0, 0), (1e-9, 0, 0), (1e-4, 0, 0)])
@pytest.mark.parametrize("geometry, upper", [("polar", TURN), ("cartesian", 1)])
def test_the_force_is_newtons_to_second_order(geometry, upper, position):
    errors = []
    for cells in 40, 80:
        mesh = cucurv.Mesh(getattr(cucurv.Geometry, geometry)(), cells=(cells, 2 * cells + 1), lower=(0.5, 0),
                           upper=(1.8, upper))
        scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries="outflow")
        scheme.add_body(2, position, softening=0.3)
        x1, x2 = mesh.centres
        points = np.stack([x1 * np.cos(x2), x1 * np.sin(x2), 0 * x1] if geometry == "polar" else [x1, x2, 0 * x1])
        density, offset = 3 + points[0] + points[1]**3 / 3, points - np.reshape(position, (3, 1, 1))
        newton = np.sum(2 * density * mesh.volumes * offset / (np.sum(offset**2, axis=0) + 0.09)**1.5, axis=(1, 2))
        errors.append(np.linalg.norm(still_gas(scheme, density).body(0).force - newton) / np.linalg.norm(newton))
    assert errors[1] < min(3e-3, errors[0] / 3.5)


def test_an_axisymmetric_disk_exerts_no_torque_however_coarse_its_cells():
    scheme, state = disk()
    scheme.add_body(1, (np.cos(0.03), np.sin(0.03), 0), softening=0.05)
    assert abs(state.body(0).torque) < 1e-12


def migrating_planet():
    scheme, state = disk(density=1e-3)
    scheme.gravitational_constant, scheme.indirect_term = 1, True
    scheme.add_body(1e-3, (1, 0, 0), (0, 1.1, 0), softening=0.2, feels_gas=True)
    return scheme, state, cucurv.Integrator(scheme)


def bits(state):
    body = state.body(0)
    return np.r_[np.ravel(state.conserved), body.position, body.velocity, body.force, state.time].tobytes()


def test_a_failed_step_and_a_failed_attempt_leave_a_body_alone():
    (scheme, state, integrator), (plain, twin, twin_integrator) = migrating_planet(), migrating_planet()
    trouble = [KeyError]

    def source(time, *_):
        if time > 0.0015 and trouble:
            raise trouble.pop()
        return {}

    scheme.add_source(source)
    plain.add_source(lambda *_: {})
    with pytest.raises(KeyError):
        integrator.step(state, max_step=0.002)
    assert bits(state) == bits(twin)
    trouble.append(cucurv.ShorterStep)
    assert integrator.step(state, max_step=0.002) == twin_integrator.step(twin, max_step=0.001)
    assert bits(state) == bits(twin)


def test_states_of_one_scheme_have_bodies_of_their_own_and_the_host_can_move_them():
    (scheme, state, integrator), (_, alone, its_integrator) = migrating_planet(), migrating_planet()
    other = cucurv.State(scheme)
    other.set_conserved(state.conserved)
    other.set_body(0, position=(0, -1.3, 0), gm=0.01)
    for _ in range(3):
        for each in state, other:
            integrator.step(each, max_step=0.002)
        its_integrator.step(alone, max_step=0.002)
    assert bits(state) == bits(alone)
    assert other.body(0).position == pytest.approx([0, -1.3 + 1.1 * 0.006, 0], abs=1e-4)

    # The potential of the last step's end must not serve for a body that has been moved since.
    _, fresh, fresh_integrator = migrating_planet()
    fresh.set_conserved(alone.conserved)
    fresh.time = alone.time
    for each, stepper in (alone, its_integrator), (fresh, fresh_integrator):
        each.set_body(0, position=(-1, 0, 0), velocity=(0, -1, 0))
        stepper.step(each)
    assert bits(alone) == bits(fresh)


def test_threads_and_the_layout_of_the_hosts_array_change_no_bit():
    (_, state, integrator), (scheme, first, threaded) = migrating_planet(), migrating_planet()
    scheme.threads = 3
    other = cucurv.State(scheme, array=np.asfortranarray(first.conserved))
    integrator.advance(state, 0.1)
    threaded.advance(other, 0.1)
    assert bits(state) == bits(other)


def test_a_collision_is_named_and_changes_nothing():
    scheme = far_box()
    for x in -0.5, 0.5:
        scheme.add_body(1, (x, 0, 0))
    state = still_gas(scheme)
    with pytest.raises(cucurv.UnphysicalError, match=r"bodies 0 and 1 collide .* t = 0\.78539"):
        cucurv.Integrator(scheme).advance(state, 1)
    assert state.time < np.pi / 4 and -0.5 < state.body(0).position[0] < -0.01


def test_what_cannot_work_is_refused_by_name():
    def refused(words, call, *arguments, **options):
        with pytest.raises(cucurv.Error, match=words):
            call(*arguments, **options)

    scheme = far_box()
    state, integrator = still_gas(scheme), cucurv.Integrator(scheme)
    refused("gm is -1", scheme.add_body, -1, (0, 0, 0))
    refused("velocity .* is not finite", scheme.add_body, 1, (0, 0, 0), (0, np.nan, 0))
    refused("softening is -1", scheme.add_body, 1, (0, 0, 0), softening=-1)
    refused("growth time is -1", scheme.add_body, 1, (0, 0, 0), growth_time=-1)
    refused("there is no body 0", state.body, 0)
    assert scheme.add_body(1, (300, 200, 0), feels_gas=True) == 0
    refused("lies in the gas .* softening of 0", integrator.step, state)
    state.set_body(0, position=(0, 0, 0))
    refused("gravitational constant", integrator.step, state)
    refused("bodies, which belong to a state", scheme.rhs, 0, state.conserved)
    scheme.indirect_term = True
    refused("point mass at the origin, but there is none", integrator.step, state)
    for k in range(1, 64):
        scheme.add_body(0, (k, 0, 0))
    refused("at most 64", scheme.add_body, 0, (0, 0, 0))

    rotating = cucurv.Physics.isothermal(1, rotating=True)
    refused("leaves the grid's plane", cucurv.Scheme(scheme.mesh, rotating).add_body, 1, (0, 0, 0), (0, 0, 1))
    mesh = cucurv.Mesh(cucurv.Geometry.cylindrical(), cells=(4, 4), lower=(0, 0), upper=(1, 1))
    refused("must stay on it, but the position", cucurv.Scheme(mesh, rotating).add_body, 1, (1, 0, 0))
    refused("must stay on it, but the velocity", cucurv.Scheme(mesh, rotating).add_body, 1, (0, 0, 1), (1, 0, 0))
