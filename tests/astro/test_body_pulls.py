"""What pulls on one thing pulls on all: the indirect term of the gas, its axisymmetric pull, and its mirror images."""
import numpy as np
import pytest

import cucurv
from cucurv._library import lib

TURN = 2 * np.pi
RING = ("wall", "wall", "periodic", "periodic")


def gas(geometry, cells, lower, upper, boundaries, sound_speed=0.1, **options):
    mesh = cucurv.Mesh(getattr(cucurv.Geometry, geometry)(), cells=cells, lower=lower, upper=upper, **options)
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(sound_speed), boundaries=boundaries)
    scheme.gravitational_constant = 1
    return scheme, cucurv.State(scheme)


def annulus(cells=(32, 128), sectors=(0, TURN), **options):
    return gas("polar", cells, (0.5, sectors[0]), (1.8, sectors[1]), RING, **options)


def places(mesh):
    """X + i Y, or on a spherical grid Z + i R."""
    x1, x2 = mesh.centres
    is_cartesian = mesh.lower[0] < 0
    return x1 + 1j * x2 if is_cartesian else x1 * np.exp(1j * x2)


def newton(mesh, density, position, softening):
    offset = places(mesh) - position
    return np.sum(density * mesh.volumes * offset / (abs(offset)**2 + softening**2)**1.5)


def planar(vector):
    return complex(*vector[:2])


def no_potential(time, density):
    return 0 * density


def built_in(scheme, kind, **options):
    if not hasattr(lib, "cucurv_scheme_set_axisymmetric_gravity"):
        pytest.skip("built without libcucurv-gravity")
    scheme.set_self_gravity(kind, **options)


@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize("geometry, upper, boundaries, turn", [
    ("polar", TURN, RING, 1), ("spherical", np.pi, ("wall", "wall", "axis", "axis"), TURN)])
def test_self_gravitating_gas_loses_what_it_gives_to_the_star(geometry, upper, boundaries, turn, is_first):
    scheme, state = gas(geometry, (48, 96), (0.5, 0), (1.8, upper), boundaries)
    scheme.indirect_term = is_first
    scheme.gravitational_constant = 3
    scheme.add_point_mass(1, softening=0.2)
    x = places(scheme.mesh)
    density = 2 + x.real + (0.5 * x.imag if turn == 1 else 0)
    state.set_primitive(density=density)
    plain = state.potential()
    assert plain == pytest.approx(-(abs(x)**2 + 0.04)**-0.5)
    scheme.set_self_gravity(no_potential)
    scheme.indirect_term = True
    pull = 3 * turn * newton(scheme.mesh, density, 0, 0.2)
    expected = (x * np.conj(pull if turn == 1 else pull.real)).real
    assert state.potential() - plain == pytest.approx(expected, abs=2e-3 * abs(expected).max())
    scheme.set_self_gravity(None)
    assert np.array_equal(state.potential(), plain)


@pytest.mark.parametrize("geometry, cells, upper, boundaries", [
    ("polar", 1, TURN, RING), ("polar", 8, TURN / 4, RING), ("spherical", 1, 1, "wall"),
    ("spherical", 8, np.pi / 2, ("wall", "wall", "axis", "wall"))])
def test_a_mesh_that_stands_for_a_symmetric_whole_has_no_indirect_term(geometry, cells, upper, boundaries):
    scheme, state = gas(geometry, (8, cells), (0.5, 0), (1.8, upper), boundaries)
    scheme.add_point_mass(1)
    scheme.set_self_gravity(no_potential)
    state.set_primitive(density=1)
    plain = state.potential()
    scheme.indirect_term = True
    assert np.array_equal(state.potential(), plain)


@pytest.mark.filterwarnings("ignore:the equilibrium is out of balance")
def test_a_lopsided_equilibrium_includes_its_indirect_term():
    scheme, state = annulus((8, 16))
    start = dict(density=2 + places(scheme.mesh).real, velocity_1=0, velocity_2=0)
    scheme.add_point_mass(1)
    scheme.set_self_gravity(no_potential)
    scheme.set_equilibrium(start)
    state.set_primitive(start)
    integrator = cucurv.Integrator(scheme)
    for scheme.indirect_term in False, True:
        integrator.step(state)
        assert abs(state.primitive["velocity_1"]).max() < 1e-14


def test_a_heavy_disk_a_planet_and_their_star_keep_their_angular_momentum_about_the_barycentre():
    """The gas keeps off the walls, which move with the star."""
    scheme, state = annulus()
    scheme.add_point_mass(1)
    built_in(scheme, "thin_disk", softening=0.1)
    scheme.indirect_term = True
    scheme.add_body(0.01, (0, 0.7, 0), (-1.2, 0, 0), softening=0.15, feels_gas=True)
    x = places(scheme.mesh)
    r = abs(x)
    state.set_primitive(density=0.05 * (np.exp(-50 * (r - 1.2)**2) * (1 + 0.8 * x.real / r) + 1e-6), velocity_2=r**-0.5)

    def about_star_and_barycentre():
        body, (density, v1, v2) = state.body(0), state.primitive
        mass = density * scheme.mesh.volumes
        moment = np.sum(mass * x) + body.gm * planar(body.position)
        momentum = np.sum(mass * (v1 + 1j * v2) * x / r) + body.gm * planar(body.velocity)
        total = state.angular_momentum() + body.gm * np.cross(body.position, body.velocity)[2]
        return np.array([total, total - (moment.conjugate() * momentum).imag / (1 + body.gm + mass.sum())])

    before = about_star_and_barycentre()
    cucurv.Integrator(scheme).advance(state, 0.5)
    change = abs(about_star_and_barycentre() - before)
    assert change[1] < 0.01 * change[0]


def test_the_indirect_term_of_the_gas_needs_a_star_and_the_gravitational_constant():
    scheme = cucurv.Scheme(annulus((4, 4))[0].mesh, cucurv.Physics.isothermal(1), boundaries=RING)
    state = cucurv.State(scheme)
    state.set_primitive(density=1)
    scheme.set_self_gravity(no_potential)
    scheme.indirect_term = True
    with pytest.raises(cucurv.ArgumentError, match="point mass at the origin, but there is none"):
        cucurv.Integrator(scheme).step(state)
    scheme.add_point_mass(1)
    with pytest.raises(cucurv.ArgumentError, match="needs the gravitational constant"):
        cucurv.Integrator(scheme).step(state)


@pytest.mark.parametrize("star_is_body", [False, True])
@pytest.mark.parametrize("geometry, centre", [("polar", 0), ("polar", 1.2), ("cartesian", 0.2 - 0.1j)])
def test_a_planet_feels_all_but_the_axisymmetric_part_of_a_disk_without_self_gravity(geometry, centre, star_is_body):
    lower, upper = ((0, 0), (3, TURN)) if geometry == "polar" else ((-2, -2), (2, 2))
    scheme, state = gas(geometry, (96, 256) if geometry == "polar" else (96, 96), lower, upper, "outflow")
    x, position = places(scheme.mesh) - centre, centre + 0.8 * np.exp(0.7j)
    rings = np.exp(-20 * (abs(x) - 1)**2)
    arms = 0.3 * rings * np.cos(2 * np.angle(x))
    state.set_primitive(density=1e-9 + rings + arms)
    scheme.add_body(1e-3, (position.real, position.imag, 0), softening=0.2)
    add_star = scheme.add_body if star_is_body else scheme.add_point_mass
    add_star(1, position=(centre.real, centre.imag, 0), softening=0.2)
    whole = 1e-3 * newton(scheme.mesh, rings + arms, position, 0.2)
    of_arms = 1e-3 * newton(scheme.mesh, arms, position, 0.2)
    assert planar(state.body(0).force) == pytest.approx(of_arms, abs=0.01 * abs(whole))
    assert -planar(state.force_on_gas(0)) == pytest.approx(whole, rel=0.01)
    scheme.set_self_gravity(no_potential)
    assert np.array_equal(state.body(0).force, -state.force_on_gas(0))


@pytest.mark.parametrize("spacing", ["even", "logarithmic"])
def test_an_eccentric_planet_keeps_keplers_orbit_in_a_heavy_axisymmetric_disk(spacing):
    """It is massless, so the disk stays axisymmetric. The disk has a third of the star's mass."""
    scheme, state = annulus((16, 64), spacing=(spacing, "even"))
    scheme.add_point_mass(1)
    for feels_gas in True, False:
        scheme.add_body(0, (0.7, 0, 0), (0, 1.35, 0), softening=0.1, feels_gas=feels_gas)
    r = scheme.mesh.centres[0]
    state.set_primitive(density=0.04 / r, velocity_2=r**-0.5)
    cucurv.Integrator(scheme, orbital_advection=True).advance(state, TURN)
    assert state.body(0).position == pytest.approx(state.body(1).position, abs=1e-11)


def test_a_binary_and_a_star_feel_the_whole_disk_and_an_inclined_planet_its_vertical_pull():
    scheme, state = annulus()
    state.set_primitive(density=1)
    scheme.add_body(1, (-0.02, 0, 0))
    scheme.add_body(0.1, (0.2, 0, 0))
    scheme.add_body(1e-3, (1, 0, 0.1))
    for body in 0, 1:
        assert np.array_equal(state.body(body).force, -state.force_on_gas(body))
    vertical = -state.force_on_gas(2)[2]
    assert vertical < -4e-3
    assert state.body(2).force == pytest.approx([0, 0, vertical], abs=1e-15)


def test_a_sheet_without_self_gravity_does_not_pull_a_body_to_its_middle():
    scheme, state = gas("cartesian", (16, 16), (-1, -1), (1, 1), ("shearing",) * 2 + ("periodic",) * 2)
    scheme.set_shearing_sheet(1, shear=1.5)
    scheme.add_body(1, (0.5, 0, 0), softening=0.2)
    state.set_primitive(density=2 - scheme.mesh.centres[0])
    assert state.force_on_gas(0)[0] > 1
    assert abs(state.body(0).force).max() < 1e-13


def shell(upper, boundaries=("wall", "wall", "axis", "wall")):
    scheme, state = gas("spherical", (12, round(16 * upper / np.pi)), (0.1, 0), (1, upper), boundaries, sound_speed=3)
    state.set_primitive(density=1 + places(scheme.mesh).real**2)
    return scheme, state


@pytest.mark.parametrize("self_gravity", ["none", "mirror", "host"])
def test_a_star_at_the_centre_of_a_half_shell_stays_there(self_gravity):
    scheme, state = shell(np.pi / 2)
    scheme.add_body(0.1, (0, 0, 0), feels_gas=True)
    if self_gravity == "mirror":
        built_in(scheme, "axisymmetric", mirror=True)
    if self_gravity == "host":
        scheme.set_self_gravity(no_potential)
    cucurv.Integrator(scheme).advance(state, 0.02)
    assert not np.any([state.body(0).position, state.body(0).force])
    assert state.force_on_gas(0)[2] < -0.1


def test_there_is_no_image_where_the_gas_has_none():
    (scheme, state), (open_scheme, open_state) = shell(np.pi / 2), shell(np.pi / 2, ("wall", "wall", "axis", "outflow"))
    for each in scheme, open_scheme:
        each.add_body(0.1, (0, 0, 0))
    scheme.add_body(0.1, (0, 0, 0.05))
    assert open_state.body(0).force[2] > 0.1
    assert np.array_equal(state.body(1).force, -state.force_on_gas(1))
    built_in(scheme, "axisymmetric")
    assert np.array_equal(state.body(0).force, open_state.body(0).force)


def test_off_a_mirror_a_massless_body_falls_as_in_the_whole_and_any_other_is_refused():
    half, whole = shell(np.pi / 2), shell(np.pi, ("wall", "wall", "axis", "axis"))
    for (scheme, state), mirror in (whole, False), (half, True):
        scheme.add_body(0, (0, 0, 1.5), feels_gas=True)
        built_in(scheme, "axisymmetric", mirror=mirror)
        cucurv.Integrator(scheme).step(state, max_step=1e-4)
    assert half[1].body(0).velocity[2] == pytest.approx(whole[1].body(0).velocity[2], rel=1e-9)
    state.set_body(0, gm=1)
    with pytest.raises(cucurv.ArgumentError, match="body 0 must stay in that plane"):
        cucurv.Integrator(scheme).step(state)


@pytest.mark.parametrize("geometry, upper", [("cartesian", 1), ("polar", np.pi)])
def test_a_body_that_moves_along_a_wall_has_the_path_that_it_has_in_both_halves(geometry, upper):
    bodies = []
    for lower, cells in (0, 16), (-upper, 32):
        scheme, state = gas(geometry, (16, cells), (0.5, lower), (1.8, upper), "wall", sound_speed=1)
        scheme.add_body(0.05, (0.9, 0, 0), (1, 0, 0), softening=0.3, feels_gas=True)
        state.set_primitive(density=1)
        for _ in range(20):
            cucurv.Integrator(scheme).step(state, max_step=0.01)
        bodies.append(state.body(0))
    assert abs(bodies[1].velocity[0] - 1) > 0.01
    assert bodies[0].velocity == pytest.approx(bodies[1].velocity, abs=1e-5)
    assert bodies[0].position[1] == 0
