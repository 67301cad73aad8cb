"""Geometries, meshes, schemes and states, as Python objects."""
import copy
import gc
import math
import re
import subprocess
import weakref
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cucurv
from cucurv import ArgumentError, Geometry, Integrator, Mesh, Physics, Scheme, State

PACKAGE = Path(cucurv.__file__).parent
HEADERS = Path(__file__).resolve().parents[2] / "include/cucurv"


def test_each_exported_function_has_a_counterpart():
    libraries = [path for name in ("", "-hdf5") if (path := PACKAGE.parents[1] / f"libcucurv{name}.so").exists()]
    exported = set(re.findall(r" T (cucurv_\w+)", subprocess.check_output(["nm", "-D", *libraries], text=True)))
    called = set(re.findall(r"\blib\.(cucurv_\w+)", "".join(path.read_text() for path in PACKAGE.glob("*.py"))))
    assert called & exported
    exported -= {"cucurv_state_create", "cucurv_state_get_conserved"}  # a State always wraps an array, and shows it
    for name in exported - called:  # what is left is done by Python's own references
        owner, action = name.removeprefix("cucurv_").split("_", 1)
        part = action.removeprefix("get_")
        is_reference = hasattr(cucurv, part.title()) and hasattr(getattr(cucurv, owner.title(), None), part)
        assert action == "destroy" or is_reference, f"{name} has no counterpart in Python"


def test_nothing_is_public_by_accident_or_undocumented():
    assert sorted(name for name in dir(cucurv) if not name.startswith("_")) == cucurv.__all__
    page = (HEADERS.parents[1] / "doc/python.md").read_text()
    for name in cucurv.__all__:
        members = {key: value for key, value in vars(getattr(cucurv, name)).items() if not key.startswith("_")}
        for key, value in {name: getattr(cucurv, name), **members}.items():
            assert name == "Variable" or value.__doc__, key
            assert re.search(rf"`[^`\n]*\b{key}\b[^`\n]*`", page), f"doc/python.md lacks {key}"


def test_the_version_is_that_of_the_headers():
    numbers = re.findall(r"#define CUCURV_VERSION_\w+ (\d+)", (HEADERS / "base.h").read_text())
    assert cucurv.__version__ == ".".join(numbers)


@pytest.mark.parametrize("geometry, scale_factors", [
    (Geometry.cartesian(), lambda a, b: (1, 1, 1)),
    (Geometry.polar(), lambda r, phi: (1, r, 1)),
    (Geometry.cylindrical(), lambda z, r: (1, 1, r)),
    (Geometry.spherical(), lambda r, theta: (1, r, r * np.sin(theta))),
    (Geometry.oblate(2), lambda a, b: [2 * np.hypot(np.sinh(a), np.sin(b))] * 2 + [2 * np.cosh(a) * np.cos(b)]),
    (Geometry.prolate(2), lambda a, b: [2 * np.hypot(np.sinh(a), np.sin(b))] * 2 + [2 * np.sinh(a) * np.sin(b)]),
    (Geometry.polar().logarithmic(direction=0), lambda s, phi: (np.exp(s), np.exp(s), 1)),
    (Geometry.cartesian().sinh(3, direction=1), lambda x, s: (1, 3 * np.cosh(s), 1)),
    (Geometry.polar().stretched(lambda s: (s * s, 2 * s), direction=0), lambda s, phi: (2 * s, s * s, 1)),
])
def test_scale_factors_are_the_textbook_ones(geometry, scale_factors):
    x1, x2 = np.array([[0.3], [0.7]]), np.array([0.2, 0.5, 1.1])
    for found, exact in zip(geometry.scale_factors(x1, x2), scale_factors(x1, x2), strict=True):
        assert_allclose(found, np.broadcast_to(exact, (2, 3)), rtol=1e-14)


def test_a_field_has_x1_along_its_last_axis():
    mesh = Mesh(Geometry.polar(), cells=(4, 3), lower=(1, 0), upper=(3, 1.5), quadrature="trapezoid")
    assert (mesh.cells, mesh.shape, mesh.first, mesh.whole) == ((4, 3), (3, 4), (0, 0), (4, 3))
    assert (mesh.lower, mesh.upper, mesh.quadrature) == ((1, 0), (3, 1.5), "trapezoid")
    assert_allclose(mesh.corners, np.meshgrid([1, 1.5, 2, 2.5, 3], [0, 0.5, 1, 1.5]))
    assert_allclose(mesh.centres[1][:, 0], [0.25, 0.75, 1.25])
    assert_allclose(mesh.volumes[0], [0.3125, 0.4375, 0.5625, 0.6875])
    assert mesh.integral(2) == pytest.approx(12)


def test_settings_read_back(box):
    state = box(Physics.euler(5 / 3, rotating=True, tracers=["dye"]), variant="paper", flux="contact", theta=2,
                boundaries=("wall", "outflow", "periodic", "periodic"))
    scheme, physics = state.scheme, state.scheme.physics
    assert (scheme.variant, scheme.flux, scheme.theta, scheme.threads) == ("paper", "contact", 2, 1)
    assert scheme.kernel in ("baseline", "avx2", "avx512")
    assert scheme.conserved_names[:5] == ("mass", "momentum_1", "momentum_2", "momentum_3", "energy")
    assert (physics.equations, physics.gamma, physics.sound_speed) == ("euler_rotating", 5 / 3, None)
    assert (physics.primitive_names[-1], physics.roles[-1]) == ("dye", "tracer")
    scheme.set_boundary("x1_lower", "diode", between=(0.5, math.inf))
    assert [scheme.boundary("x1_lower", face=j) for j in (2, 3)] == ["wall", "diode"]
    assert box(boundaries=None).scheme.boundary("x2_upper") is None
    scheme.set_floor("pressure", 1e-3)
    scheme.entropy_rescue = False
    assert (scheme.floor("pressure"), scheme.floor("density"), scheme.entropy_rescue) == (1e-3, 0, False)
    integrator = Integrator(scheme, method="ssprk43", cfl=0.3, min_step=1e-9, orbital_advection=False)
    assert (integrator.min_step, integrator.ring_averaging, integrator.orbital_advection) == (1e-9, False, False)
    assert (integrator.method, integrator.cfl, integrator.scheme) == ("ssprk43", 0.3, scheme)


def test_a_misspelt_setting_is_an_error(box):
    with pytest.raises(AttributeError):
        box().scheme.thetta = 2


@pytest.mark.parametrize("action, cause", [
    (lambda box: Physics.euler(1), "gamma"),
    (lambda box: Physics.euler(1.4, tracers="dye"), "list of names"),
    (lambda box: Physics.euler(1.4, tracers=["a\0b"]), "NUL"),
    (lambda box: box(theta=3), "theta"),
    (lambda box: box(variant="best"), "balanced, paper; not 'best'"),
    (lambda box: box(cells=(-1, 4)), "cells"),
    (lambda box: box(cells=(4,)), "cells needs 2"),
    (lambda box: box(cells=4), "cells needs 2"),
    (lambda box: box(boundaries=("wall", "wall")), "four"),
    (lambda box: box(boundaries="inflow"), "primitive="),
    (lambda box: box().set_primitive(presure=1), "'presure' among density"),
    (lambda box: box().set_primitive(density=np.ones((8, 6))), r"density .* \(6, 8\)"),
    (lambda box: box().set_primitive(density=1j), "real"),
    (lambda box: box().set_primitive(density=None), "real"),
    (lambda box: box().set_primitive([1, 1]), "one value for each"),
    (lambda box: box().scheme.rhs(0, {"mass": 1}), "lacks momentum_1"),
    (lambda box: Integrator(box().scheme).step(box()), "scheme"),
])
def test_bad_input_names_its_cause(box, action, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        action(box)
    assert isinstance(caught.value, ArgumentError)


def test_each_status_has_its_exception(box, tmp_path):
    state = box()
    with pytest.raises(cucurv.UnphysicalError, match="pressure"):
        state.set_primitive(pressure=-1)
    assert_allclose(state.primitive["pressure"], 1)
    with pytest.raises(cucurv.FileError, match="nowhere"):
        state.write_vtk(tmp_path / "nowhere/box.vts")
    with pytest.raises(cucurv.OutOfMemoryError):
        box(cells=(2**29, 2**29))


def test_a_handle_is_not_copied(box):
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(box())


def test_fields_go_by_name_place_or_unpacking(box):
    state = box()
    state.set_primitive(density=2, velocity_2=3)
    mass, _, momentum, energy = state.conserved
    assert_allclose([mass[0, 0], momentum[0, 0], energy[0, 0]], [2, 6, 1 / 0.4 + 9])
    assert list(dict(state.primitive)) == ["density", "velocity_1", "velocity_2", "pressure"]
    assert np.shares_memory(state.conserved[-1], energy) and np.asarray(state.conserved).shape == (4, 6, 8)
    with pytest.raises(KeyError, match="among mass"):
        state.conserved["density"]


def test_conserved_fields_are_true_views(box):
    state = box()
    energy = state.conserved["energy"]
    state.conserved["energy"] *= 2
    assert_allclose(state.primitive["pressure"], 2)
    energy[2, 3] = 50
    Integrator(state.scheme).step(state)
    assert energy[2, 3] < 50 and energy[2, 4] > 5
    energy[1, 5] = -1
    with pytest.raises(cucurv.UnphysicalError, match=r"\(5, 1\)"):
        Integrator(state.scheme).step(state)


def test_a_view_outlives_everything_else(stirred):
    state = stirred()
    mass, expected = state.conserved["mass"], state.conserved["mass"].copy()
    gone = weakref.ref(state)
    del state
    np.full((4, 6, 8), np.nan)  # would reuse the memory, were it free
    assert gone() is None
    assert_array_equal(mass, expected)


@pytest.mark.parametrize("statement", [
    "state.primitive['density'] = 2", "state.primitive['density'] *= 2", "state.primitive['density'][0, 0] = 2",
    "state.primitive = 2", "np.asarray(state.primitive)[0] = 2", "state.primitive[0].flags.writeable = True",
    "state.conserved = 2",
])
def test_no_write_to_a_copy_is_silently_lost(box, statement):
    with pytest.raises((TypeError, ValueError, AttributeError)):
        exec(statement, {"state": box(), "np": np})


@pytest.mark.parametrize("cells", [(8, 6), (8, 1), (1, 6)])
def test_a_lent_array_is_stepped_in_place(stirred, cells):
    state = stirred(cells=cells)
    padded = np.full((cells[1] + 2, cells[0] + 2, 4), -7.0)
    lent = State(state.scheme, array=padded[1:-1, 1:-1].transpose(2, 0, 1))
    lent.set_conserved(state.conserved)
    for each in (state, lent):
        Integrator(state.scheme).advance(each, 0.1)
    assert_array_equal(padded[1:-1, 1:-1].transpose(2, 0, 1), state.conserved)
    assert np.count_nonzero(padded != -7) == np.size(state.conserved)


@pytest.mark.parametrize("array, cause", [
    (np.ones((4, 6, 8), np.float32), "float64"), (np.ones((4, 8, 6)), "shape"), (np.ones((4, 6, 8), ">f8"), "float64"),
    (np.broadcast_to(1.0, (4, 6, 8)), "read-only"),
    (np.lib.stride_tricks.as_strided(np.ones(48), (4, 6, 8), (0, 64, 8)), "strides"),
])
def test_an_unfit_array_is_refused(box, array, cause):
    with pytest.raises(ArgumentError, match=cause):
        State(box().scheme, array=array)


def test_a_chain_of_objects_lives_by_its_last_link():
    def plane(x, y):
        return 1, 1, 1
    function = weakref.ref(plane)
    geometry = Geometry(plane).logarithmic(direction=0)
    del plane
    gc.collect()
    mesh = Mesh(geometry, cells=(50, 1), lower=(0, 0), upper=(1, 1))
    assert mesh.integral(1) == pytest.approx(math.e - 1, rel=1e-4)
    del geometry, mesh
    gc.collect()
    assert function() is None


def test_diagnostics_of_rigid_rotation():
    mesh = Mesh(Geometry.polar(), cells=(64, 4), lower=(1, 0), upper=(2, 2 * np.pi))
    scheme = Scheme(mesh, Physics.isothermal(1), boundaries=("wall", "wall", "periodic", "periodic"))
    scheme.add_point_mass(2)
    state, (r, _) = State(scheme), mesh.centres
    state.set_primitive(density=1, velocity_2=3 * r)
    assert_allclose(state.vorticity()[:, 1:-1], 6, rtol=1e-3)
    assert_allclose(state.specific_angular_momentum(), 3 * r * r)
    assert_allclose(state.mass_spectrum([0, 3 * 1.5**2, 99]), [0, 1.25 * np.pi, 3 * np.pi])
    assert_allclose(scheme.gradient_size(5 * r), 5, rtol=1e-3)
    assert state.angular_momentum() == pytest.approx(1.5 * np.pi * 15, rel=1e-3)
    assert state.potential_energy() == pytest.approx(-4 * np.pi, rel=1e-3)
    assert state.extrema()["velocity_2"] == (3 * r.min(), 3 * r.max())
    assert state.totals()["mass"] == pytest.approx(3 * np.pi)


def test_a_supersonic_wind_is_accounted_for(box):
    state = box(boundaries=(None, "outflow", "periodic", "periodic"))
    wind = {"density": 2, "velocity_1": 5, "pressure": 1}
    state.scheme.set_boundary("x1_lower", "inflow", primitive=wind)
    state.set_primitive(wind)
    assert_allclose(state.scheme.rhs(0, state.conserved), 0, atol=1e-12)
    assert state.scheme.boundary_rates("x1_upper")["mass"] == pytest.approx(-10)
    Integrator(state.scheme).advance(state, 0.05)
    assert state.budget("x1_lower")["mass"] == pytest.approx(0.5)
    assert state.budget()["mass"] == pytest.approx(0, abs=1e-14)
    state.set_budget("floors", [1, 2, 3, 4])
    state.set_counter("floors", 2**40)
    assert (state.budget("floors")["energy"], state.counter("floors")) == (4, 2**40)


def test_the_hottest_cell_limits_the_step(box):
    state = box()
    state.conserved["energy"][4, 2] *= 100
    integrator = Integrator(state.scheme)
    assert state.scheme.stable_step(0, state.conserved) < 0.4 / 8 / 10
    assert integrator.step(state, max_step=1e-5) == 1e-5 == state.time
    assert integrator.limiting_cell() in ((1, 4), (2, 4), (3, 4))  # the cells of its two fastest faces
    with pytest.raises(cucurv.UnphysicalError):
        Integrator(state.scheme, min_step=0.01).advance(state, 1)


def test_an_atmosphere_given_as_equilibrium_stays_at_rest(box):
    state = box(Physics.isothermal(1))
    atmosphere = {"density": np.exp(-5 * state.scheme.mesh.centres[1])}
    state.scheme.add_uniform_gravity((0, -5, 0))
    state.scheme.set_equilibrium(atmosphere)
    state.set_primitive(atmosphere)
    assert np.abs(state.scheme.rhs(0, state.conserved)).max() < 1e-13
    state.scheme.set_equilibrium(None)
    assert np.abs(state.scheme.rhs(0, state.conserved)).max() > 1e-3


def test_options_for_disks_reach_the_library():
    mesh = Mesh(Geometry.polar(), cells=(8, 32), lower=(0, 0), upper=(1, 2 * np.pi))
    scheme = Scheme(mesh, Physics.isothermal(0.1), boundaries=("pole", "wall", "periodic", "periodic"))

    def first_step(omega, **options):
        state = State(scheme)
        state.set_primitive(density=1, velocity_2=omega * mesh.centres[0])
        return Integrator(scheme, **options).step(state)

    assert first_step(0, ring_averaging=True) > 2 * first_step(0)
    assert first_step(5, orbital_advection=True) > 2 * first_step(5)
    inviscid = first_step(0)
    scheme.set_alpha_viscosity(10, gm=1e-4)
    assert first_step(0) < inviscid / 2
    scheme.rotating_frame = 0.5
    assert scheme.rotating_frame == 0.5


def test_steps_leave_the_start_time_as_it_was_set(box):
    state = box()
    assert state.start_time == 0
    state.time = 2
    Integrator(state.scheme).advance(state, 2.1)
    assert (state.start_time, state.time) == (2, 2.1)


def test_settings_are_a_dictionary_of_texts():
    mesh = Mesh(Geometry.cartesian(), cells=(4, 1), lower=(0, 0), upper=(1, 1))
    scheme = Scheme(mesh, Physics.euler(1.4), boundaries="wall", theta=1.5)
    state = State(scheme)
    state.set_primitive(density=1, pressure=1)
    Integrator(scheme, cfl=0.25).step(state)
    assert scheme.settings["theta"] == "1.5" and scheme.settings["boundary.x1_lower"] == "wall"
    assert state.settings == {**scheme.settings, "integrator.method": "ssprk3", "integrator.cfl": "0.25"}
