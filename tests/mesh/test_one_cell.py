"""A mesh that is one cell wide is a problem in one dimension."""
import numpy as np
import pytest

import cucurv

Geometry = cucurv.Geometry
every_rule = pytest.mark.parametrize("quadrature", ["midpoint", "trapezoid"])
every_variant = pytest.mark.parametrize("variant", ["balanced", "paper"])
LOG_R = ("logarithmic", "even")


def oblate_volume(xi):
    return 2 / 3 * np.cosh(xi)**2 * np.sinh(xi)


@every_rule
@pytest.mark.parametrize("geometry, cells, lower, upper, spacing, volume", [
    (Geometry.spherical(), (400, 1), (0, 0), (1, np.pi), None, 2 / 3),
    (Geometry.spherical(), (400, 1), (0, 0), (1, np.pi / 2), None, 1 / 3),
    (Geometry.spherical(), (400, 1), (0, 0.3), (1, 2), None, (np.cos(0.3) - np.cos(2)) / 3),
    (Geometry.spherical(), (400, 1), (0, 0), (1, np.pi), ("even", ("sinh", 0.1)), 2 / 3),
    (Geometry.spherical(), (1, 400), (0, 0), (1, np.pi), None, 2 / 3),
    (Geometry.spherical(), (1, 400), (1e-3, 0), (1, np.pi), LOG_R, 2 / 3),
    (Geometry.spherical(), (1, 1), (0, 0), (1, np.pi), None, 2 / 3),
    (Geometry.polar(), (1, 7), (0.01, 0), (1, 2), LOG_R, 1 - 1e-4),
    (Geometry.cylindrical(), (1, 7), (0.01, 0), (1, 2), LOG_R, 2 * 0.99),
    (Geometry.oblate(1), (400, 1), (0, -np.pi / 2), (1, np.pi / 2), None, oblate_volume(1))])
def test_the_volumes_are_the_true_ones(geometry, cells, lower, upper, spacing, volume, quadrature):
    mesh = cucurv.Mesh(geometry, cells=cells, lower=lower, upper=upper, quadrature=quadrature,
                       spacing=spacing or ("even", "even"))
    assert mesh.volumes.sum() == pytest.approx(volume, rel=1e-5)


def sphere(theta, quadrature, variant, cells=64, inner=0):
    mesh = cucurv.Mesh(Geometry.spherical(), cells=(cells, 1), lower=(inner, theta[0]), upper=(1, theta[1]),
                       quadrature=quadrature)
    sides = ["axis" if angle in (0, np.pi) else "wall" for angle in theta]
    return cucurv.Scheme(mesh, cucurv.Physics.euler(5 / 3), variant=variant,
                         boundaries=["outflow" if inner else "axis", "outflow", *sides])


@every_rule
@every_variant
@pytest.mark.parametrize("theta", [(0, np.pi), (0, np.pi / 2), (0.3, 2)])
def test_a_uniform_expansion_thins_the_gas_at_its_rate(theta, quadrature, variant):
    state = cucurv.State(sphere(theta, quadrature, variant))
    r = state.scheme.mesh.centres[0]
    state.set_primitive(density=1, velocity_1=r, pressure=1)
    cucurv.Integrator(state.scheme).advance(state, 0.05)
    inside = (r > 0.2) & (r < 0.7)
    assert state.primitive["density"][inside] == pytest.approx(1.05**-3, rel=1e-3)
    assert state.primitive["velocity_1"][inside] == pytest.approx(r[inside] / 1.05, rel=2e-3)


@every_rule
@pytest.mark.parametrize("theta", [(0, np.pi), (0, np.pi / 2), (0.3, 2)])
def test_gas_at_rest_stays_at_rest(theta, quadrature):
    state = cucurv.State(sphere(theta, quadrature, "balanced"))
    state.set_primitive(density=1, pressure=1)
    cucurv.Integrator(state.scheme).advance(state, 0.2)
    assert abs(np.asarray(state.primitive)[1:3]).max() == 0


@every_rule
def test_what_flows_through_a_side_is_that_of_the_whole_sphere(quadrature):
    state = cucurv.State(sphere((0, np.pi), quadrature, "balanced", cells=400, inner=0.5))
    r = state.scheme.mesh.centres[0]
    state.set_primitive(density=r**-2, velocity_1=-1, pressure=1e-6)
    cucurv.Integrator(state.scheme).advance(state, 0.1)
    assert 2 * np.pi * state.budget("x1_lower")["mass"] == pytest.approx(-4 * np.pi * 0.1, rel=4e-3)


def test_a_blast_of_unit_energy_has_sedovs_radius():
    state = cucurv.State(sphere((0, np.pi), "midpoint", "balanced", cells=128))
    mesh = state.scheme.mesh
    r = mesh.centres[0]
    hot = 1.0 * (r < 0.03)
    state.set_primitive(density=1, pressure=1e-6 + hot * (2 / 3) / (2 * np.pi * mesh.integral(hot)))
    cucurv.Integrator(state.scheme).advance(state, 0.1)
    front = r[0, np.argmin(np.gradient(state.primitive["density"][0]))]
    assert front == pytest.approx(1.1517 * 0.1**0.4, abs=1.5 / 128)
