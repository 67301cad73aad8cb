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


def greatest_error(grid, cells, flow, time, **options):
    """Of the velocity. The flow gives the density, the cylindrical velocity and the pressure, from (t, R, Z)."""
    top = np.pi if grid == "prolate" else np.pi / 2
    mesh = cucurv.Mesh(getattr(cucurv.Geometry, grid)(1), cells=(cells, cells), lower=(0, 0), upper=(1.2, top))

    def gas(t, xi, eta):
        place = np.sinh(xi) * np.sin(eta), np.cosh(xi) * np.cos(eta)
        density, along_r, along_z, pressure = flow(t, *(place if grid == "prolate" else place[::-1]))
        velocity = components(grid, xi, eta, along_r, along_z)
        return dict(density=density, velocity_1=velocity[0], velocity_2=velocity[1], pressure=pressure)

    side = "axis" if grid == "prolate" else "wall"
    scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(5 / 3), boundaries=(side, "outflow", side, "axis"), **options)
    scheme.set_boundary("x1_upper", lambda side, t, xi, eta, inner: gas(t, xi, eta))
    state = cucurv.State(scheme)
    state.set_primitive(gas(0, *mesh.centres))
    cucurv.Integrator(scheme, method="ssprk43").advance(state, time)
    right = gas(time, *mesh.centres)
    return np.hypot(*(state.primitive[name] - right[name] for name in ("velocity_1", "velocity_2"))).max()


@pytest.mark.parametrize("options", [{}, dict(flux="contact"), dict(reconstruction="mp5", flux="lhllc")], ids=str)
@pytest.mark.parametrize("speed", [0.5, 4])
def test_a_wind_along_the_axis_is_of_second_order_in_every_cell(speed, options):
    coarse, fine = (greatest_error("prolate", cells, lambda t, r, z: (1, 0, speed, 1), 0.15 / speed, **options)
                    for cells in (12, 24))
    assert fine < 0.01 * speed and np.log2(coarse / fine) > 1.6


@pytest.mark.parametrize("grid", ["prolate", "oblate"])
def test_an_expansion_passes_the_focus(grid):
    def flow(t, r, z):
        return (1 + t)**-3, r / (1 + t), z / (1 + t), (1 + t)**-5
    coarse, fine = (greatest_error(grid, cells, flow, 0.2) for cells in (12, 24))
    assert fine < 0.02 and fine < 0.6 * coarse
