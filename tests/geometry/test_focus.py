"""A focus of a spheroidal grid is no obstacle to the gas."""
import numpy as np
import pytest

import cucurv


def components(grid, xi, eta, along_r, along_z):
    """Of a vector with these cylindrical ones."""
    a, b = np.cosh(xi) * np.sin(eta), np.sinh(xi) * np.cos(eta)
    outward, upward = (a, b) if grid == "prolate" else (b, a)
    turn = (1 if grid == "prolate" else -1) / np.hypot(a, b)
    return (along_r * outward + along_z * upward) / np.hypot(a, b), (along_r * upward - along_z * outward) * turn


def cylindrical(grid, xi, eta):
    place = np.sinh(xi) * np.sin(eta), np.cosh(xi) * np.cos(eta)
    return place if grid == "prolate" else place[::-1]


def start(grid, cells, flow, xi=(0, 1.2), spacing="even", **options):
    """The flow gives the density, the cylindrical velocity and the pressure, from (t, R, Z)."""
    top = np.pi if grid == "prolate" else np.pi / 2
    mesh = cucurv.Mesh(getattr(cucurv.Geometry, grid)(1), cells=cells, lower=(xi[0], 0), upper=(xi[1], top),
                       spacing=(spacing, "even"))

    def gas(t, xi, eta):
        density, along_r, along_z, pressure = flow(t, *cylindrical(grid, xi, eta))
        velocity = components(grid, xi, eta, along_r, along_z)
        return dict(density=density, velocity_1=velocity[0], velocity_2=velocity[1], pressure=pressure)

    def given(side, t, xi, eta, inner):
        return gas(t, xi, eta)

    side = "axis" if grid == "prolate" else "wall"
    sides = given if xi[0] else side, given, side, "axis"
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(5 / 3), boundaries=sides, **options)
    state = cucurv.State(scheme)
    state.set_primitive(gas(0, *mesh.centres))
    return scheme, state, gas


def greatest_error(grid, cells, flow, time, viscosity=0, gravity=0, **options):
    """Of the velocity."""
    scheme, state, gas = start(grid, cells, flow, **options)
    scheme.set_viscosity(viscosity)
    if gravity:
        scheme.add_uniform_gravity((0, 0, gravity))
    cucurv.Integrator(scheme, method="ssprk43").advance(state, time)
    right = gas(time, *scheme.mesh.centres)
    return np.hypot(*(state.primitive[name] - right[name] for name in ("velocity_1", "velocity_2"))).max()


def coarse_and_fine(grid, cells, *arguments, **options):
    return (greatest_error(grid, (k * cells[0], k * cells[1]), *arguments, **options) for k in (1, 2))


def viscous_rates(scheme, state):
    """At unit viscosity."""
    without = np.array(scheme.rhs(0, state.conserved))
    scheme.set_viscosity(1)
    return np.array(scheme.rhs(0, state.conserved)) - without


def wind(t, r, z):
    return 1, 0, 1, 1


def expansion(t, r, z):
    return (1 + t)**-3, r / (1 + t), z / (1 + t), (1 + t)**-5


@pytest.mark.parametrize("options", [{}, dict(flux="contact"), dict(reconstruction="mp5", flux="lhllc")], ids=str)
@pytest.mark.parametrize("speed", [0.5, 4])
def test_a_wind_along_the_axis_is_of_second_order_in_every_cell(speed, options):
    coarse, fine = coarse_and_fine("prolate", (12, 12), lambda t, r, z: (1, 0, speed, 1), 0.15 / speed, **options)
    assert fine < 0.01 * speed and np.log2(coarse / fine) > 1.6


@pytest.mark.parametrize("cells, options", [((32, 8), {}), ((4, 64), {}), ((8, 8), dict(xi=(0, 0.2))),
                                            ((8, 12), dict(spacing=("sinh", 0.1))),
                                            ((8, 12), dict(xi=(0.03, 1.2), spacing="logarithmic")),
                                            ((4, 64), dict(xi=(0.1, 1.3))), ((8, 16), dict(viscosity=0.01)),
                                            ((16, 8), dict(viscosity=0.01))], ids=str)
def test_a_wind_converges_on_any_cells(cells, options):
    coarse, fine = coarse_and_fine("prolate", cells, wind, 0.05, **options)
    assert fine < 0.04 and fine < 0.6 * coarse


def test_finer_cells_do_not_lose_sight_of_a_focus_outside():
    coarse, fine = coarse_and_fine("prolate", (16, 32), wind, 0.1, xi=(0.2, 1.4))
    assert fine < 0.6 * coarse


@pytest.mark.parametrize("geometry, lower, upper", [("polar", (0, 0), (1, 3)), ("spherical", (0, 0), (1, np.pi)),
                                                    ("prolate", (2, 0), (3, np.pi)), ("oblate", (1.5, 0), (3, 1.5))])
def test_without_a_focus_the_scheme_does_not_depend_on_positions(geometry, lower, upper):
    built_in = getattr(cucurv.Geometry, geometry)(*([1] if geometry.endswith("late") else []))
    rates = []
    for made in built_in, cucurv.Geometry(built_in.scale_factors):
        mesh = cucurv.Mesh(made, cells=(6, 8), lower=lower, upper=upper)
        ends = "axis" if geometry in ("spherical", "prolate") else "wall"
        sides = "wall" if lower[0] else "axis", "wall", ends, ends
        scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=sides)
        scheme.set_viscosity(0.1)
        state = cucurv.State(scheme)
        state.set_primitive(density=1, pressure=1, velocity_1=np.cos(mesh.centres[1]), velocity_2=mesh.centres[0])
        rates.append(np.array(scheme.rhs(0, state.conserved)))
    assert np.array_equal(*rates)


@pytest.mark.parametrize("grid, cells, viscosity", [("prolate", (12, 12), 0), ("oblate", (12, 12), 0),
                                                    ("oblate", (48, 8), 0), ("oblate", (8, 8), 0.01)])
def test_an_expansion_passes_the_focus(grid, cells, viscosity):
    coarse, fine = coarse_and_fine(grid, cells, expansion, 0.2, viscosity=viscosity)
    assert fine < 0.02 and fine < 0.6 * coarse


@pytest.mark.parametrize("cells", [(12, 12), (40, 5), (5, 40)], ids=str)
@pytest.mark.parametrize("grid", ["prolate", "oblate"])
def test_a_uniform_stress_exerts_no_force(grid, cells):
    scheme, state, _ = start(grid, cells, lambda t, r, z: (1, r, -3 * z + (grid == "prolate"), 1))
    assert abs(viscous_rates(scheme, state)[1:3, :, :-1]).max() < 1e-8


@pytest.mark.parametrize("cells", [(16, 16), (64, 16), (8, 64)], ids=str)
@pytest.mark.parametrize("grid", ["prolate", "oblate"])
def test_the_force_of_a_quadratic_profile_converges(grid, cells):
    """The force is the Laplacian of v, and a third of the gradient of its divergence."""
    errors = []
    for k in 1, 2:
        scheme, state, _ = start(grid, (k * cells[0], k * cells[1]), lambda t, r, z: (1, r * z * z, 0, 1))
        r, z = cylindrical(grid, *scheme.mesh.centres)
        right = components(grid, *scheme.mesh.centres, 2 * r, 4 / 3 * z)
        errors.append(np.hypot(*(viscous_rates(scheme, state)[1:3] - right))[:, :-1].mean())
    assert errors[1] < 0.1 * np.hypot(*right).mean() and errors[1] < 0.6 * errors[0]


@pytest.mark.parametrize("cells", [(8, 8), (16, 4), (4, 16)], ids=str)
def test_poiseuille_flow_converges_in_every_cell(cells):
    """Gravity balances its force, 2 nu. The heat, nu R^2, is too slow to matter."""
    coarse, fine = coarse_and_fine("prolate", cells, lambda t, r, z: (1, 0, r * r / 2, 1), 0.05, viscosity=0.05,
                                   gravity=-0.1)
    assert fine < 0.015 and fine < 0.6 * coarse


@pytest.mark.parametrize("wall", ["wall", "no_slip"])
@pytest.mark.parametrize("cells", [(24, 3), (3, 25)], ids=str)
def test_viscosity_calms_a_closed_box_with_a_focus_amid_a_side(cells, wall):
    mesh = cucurv.Mesh(cucurv.Geometry.oblate(1), cells=cells, lower=(0, -np.pi / 2), upper=(1, np.pi / 2))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4, rotating=True), boundaries=(wall, wall, "axis", "axis"))
    scheme.set_viscosity(10)
    state = cucurv.State(scheme)
    noise = np.random.default_rng(1).uniform(-0.1, 0.1, (3, cells[1], cells[0]))
    state.set_primitive(density=1, pressure=1, velocity_1=noise[0], velocity_2=noise[1], velocity_3=noise[2])

    def totals():
        motion = (mesh.volumes * np.array(state.primitive)[1:4]**2).sum()
        return motion, *(mesh.volumes * np.array(state.conserved)[3:]).sum(axis=(1, 2))

    history, integrator = [totals()], cucurv.Integrator(scheme)
    for _ in range(200):
        integrator.step(state)
        history.append(totals())
    motion, angular_momentum, energy = np.transpose(history)
    assert (np.diff(motion) < 0).all() and np.ptp(energy) < 1e-13 * energy[0]
    assert wall == "no_slip" or np.ptp(angular_momentum) < 1e-15
