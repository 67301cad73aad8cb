"""A restart tells which settings differ from the file's, and no others."""
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

from test_format import KEPT
from test_format2 import KEPT as KEPT_WITH_BODIES, with_bodies

pytestmark = pytest.mark.filterwarnings("error")
KEPT_WITH_SETTINGS = Path(__file__).with_name("format3.h5")


@pytest.fixture
def disk(cucurv, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def make(change=lambda scheme: None):
        mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=(6, 8), lower=(0.5, 0), upper=(2, 2 * np.pi))
        scheme = cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=("wall", "wall", "periodic", "periodic"))
        scheme.add_point_mass(1)
        scheme.gravitational_constant = 1e-3
        scheme.add_body(1e-3, (1, 0, 0), (0, 1, 0), softening=0.9)
        change(scheme)
        state = cucurv.State(scheme)
        state.set_primitive(density=1, velocity_2=mesh.centres[0]**-0.5, pressure=0.01)
        return state
    return make


def told(action, *arguments):
    """Returns what the warnings say of each setting."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action(*arguments)
    return dict(pair for warning in caught for pair in re.findall(r"\n  (\S+) is (.*)", str(warning.message)))


def restart(state, path):
    state.read_hdf5(path)
    state.write_hdf5("next.h5")


def bump(scheme, size):
    """Returns a field that differs with the size in one cell, and not in its range."""
    field = np.arange(1., 49).reshape(scheme.mesh.shape)
    field[3, 3] += size
    return field


CHANGES = {
    "theta": lambda scheme, x: setattr(scheme, "theta", 1 + x),
    "floor.density": lambda scheme, x: scheme.set_floor("density", x),
    "boundary.x1_upper.state": lambda scheme, x: scheme.set_boundary("x1_upper", "inflow", primitive=[1, 0, x, 1]),
    "viscosity": lambda scheme, x: scheme.set_viscosity(x),
    "point_mass.1.softening": lambda scheme, x: scheme.add_point_mass(1, softening=x),
    "uniform_gravity": lambda scheme, x: scheme.add_uniform_gravity((x, 0, 0)),
    "body.0.hill_taper": lambda scheme, x: scheme.set_body_hill_taper(0, x),
    "body.0.flaring_index": lambda scheme, x: scheme.set_body_softening_law(0, 1, x),
    "stiff_term.0.rate": lambda scheme, x: scheme.add_relaxation(bump(scheme, x), density=1),
    "stiff_term.0.losses": lambda scheme, x: scheme.add_cooling([1, 2], [1, x]),
    "equilibrium.mass": lambda scheme, x: scheme.set_equilibrium([bump(scheme, x), 0, 0, 1]),
    "host.source.0.max_step": lambda scheme, x: scheme.add_source(lambda *_: {}, max_step=x),
    "host.self_gravity.max_step": lambda scheme, x: scheme.set_self_gravity(lambda _, density: 0 * density, max_step=x),
    "host.heating": lambda scheme, x: scheme.set_host_setting("heating", x),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_setting_that_is_changed_or_forgotten_is_named(disk, name):
    def state_with(value):
        return disk(lambda scheme: CHANGES[name](scheme, value))

    state_with(0.5).write_hdf5("run.h5")
    restart(state_with(0.5), "run.h5")
    assert told(restart, state_with(0.5 + 1e-13), "run.h5").keys() == {name}
    assert name in told(restart, state_with(np.inf) if "max_step" in name else disk(), "run.h5")


def test_the_warning_has_both_values_and_the_restart_stands(disk):
    first, second = disk(lambda scheme: scheme.set_viscosity(0.25)), disk(lambda scheme: scheme.set_floor("density", 1))
    first.time = 3
    first.write_hdf5("run.h5")
    assert told(restart, second, "run.h5") == {"viscosity": '"0.25" in the file, and not set here',
                                               "floor.density": 'not set in the file, and "1" here'}
    assert second.time == 3


@pytest.mark.parametrize("go_on", [lambda integrator, state: integrator.step(state),
                                   lambda integrator, state: integrator.advance(state, state.time + 0.2)])
def test_another_integrator_is_named_at_the_first_step_only(cucurv, disk, go_on):
    first, second = disk(), disk()
    cucurv.Integrator(first.scheme, cfl=0.25).advance(first, 0.1, hook=lambda state, _: state.write_hdf5("run.h5"))
    same, other = (cucurv.Integrator(second.scheme, cfl=0.25, orbital_advection=on) for on in (False, True))
    second.read_hdf5("run.h5")
    assert told(go_on, other, second) == {"integrator.orbital_advection": 'not set in the file, and "on" here'}
    go_on(other, second)
    second.read_hdf5("run.h5")
    go_on(same, second)


@pytest.mark.parametrize("use", [lambda integrator, state: integrator.step(state),
                                 lambda integrator, state: integrator.advance(state, state.time + 0.01),
                                 lambda _, state: state.write_hdf5("run.h5")])
def test_the_scheme_is_compared_once_as_it_is_at_its_first_use(cucurv, disk, use):
    disk(lambda scheme: scheme.set_viscosity(1e-3)).write_hdf5("run.h5")
    state = disk()
    state.read_hdf5("run.h5")
    state.scheme.set_viscosity(1e-3)
    state.scheme.set_floor("density", 0.125)
    integrator = cucurv.Integrator(state.scheme)
    assert told(use, integrator, state) == {"floor.density": 'not set in the file, and "0.125" here'}
    use(integrator, state)


def test_a_host_with_its_own_stepper_is_told_too(wind, tmp_path):
    run = wind("dye")
    run.state.write_hdf5(tmp_path / "run.h5")
    run.state.read_hdf5(tmp_path / "run.h5")
    run.scheme.set_viscosity(1)
    assert told(run.scheme.rhs, 0, run.state.conserved).keys() == {"viscosity"}


def test_a_restarted_state_has_the_integrator_settings_of_its_file(cucurv, disk):
    first, second = disk(), disk()
    first.write_hdf5("start.h5")
    cucurv.Integrator(first.scheme, cfl=0.25).step(first)
    first.write_hdf5("run.h5")
    cucurv.Integrator(second.scheme, orbital_advection=True).step(second)
    second.read_hdf5("run.h5")
    second.write_hdf5("copy.h5")
    assert second.settings == first.settings and Path("copy.h5").read_bytes() == Path("run.h5").read_bytes()
    second.read_hdf5("start.h5")
    assert second.settings == second.scheme.settings


def test_a_setting_is_replaced_or_taken_away_and_a_bad_one_changes_nothing(cucurv, disk):
    state = disk()
    plain = state.settings
    for value in "1", "2":
        state.scheme.set_host_setting("a", value)
        state.set_integrator_setting("integrator.a", value)
    for name, value in ("", 1), ("a b", 1), ("a" * 128, 1), ("a", "1\n2"), ("a", "1" * 256):
        with pytest.raises(cucurv.ArgumentError, match="printable"):
            state.scheme.set_host_setting(name, value)
    for name, value in ("theta", "1"), ("integrator.a", "1" * 256):
        with pytest.raises(cucurv.ArgumentError, match="integrator's setting"):
            state.set_integrator_setting(name, value)
    assert state.settings == {**plain, "host.a": "2", "integrator.a": "2"}
    state.scheme.set_host_setting("a", None)
    state.set_integrator_setting("integrator.a", "")
    assert state.settings == plain


@pytest.mark.parametrize("boundary, options", [("inflow", {"primitive": [1, 0, 0, 1]}), (lambda *_: {}, {})])
def test_equal_parts_of_a_side_are_listed_as_one(disk, boundary, options):
    whole, parts = disk().scheme, disk().scheme
    whole.set_boundary("x1_upper", boundary, **options)
    for between in (0, np.pi), (np.pi, 2 * np.pi):
        parts.set_boundary("x1_upper", boundary, between=between, **options)
    assert parts.settings == whole.settings
    parts.set_boundary("x1_upper", "inflow", between=(0, np.pi), primitive=[2, 0, 0, 1])
    assert parts.settings["boundary.x1_upper.faces_0_to_3.state"] == "2 0 0 1"


def test_a_frame_that_is_written_again_after_a_restart_is_the_same_frame(cucurv, disk):
    first, second = disk(), disk()
    for k in 1, 2:
        cucurv.Integrator(first.scheme).step(first)
        first.write_hdf5(f"{k}.h5", series="run.xmf")
    second.read_hdf5("1.h5")
    second.write_hdf5("1.h5", series="run.xmf")
    assert sorted(path.name for path in Path().iterdir()) == ["1.h5", "2.h5", "run.xmf"]
    assert Path("run.xmf").read_text().count("<Time ") == 2


def test_formats_1_and_2_are_compared_in_what_they_have(wind):
    plain, heavy = wind("dye"), with_bodies(wind)
    plain.scheme.set_viscosity(1)
    plain.scheme.set_floor("pressure", 0.5)
    assert told(plain.state.read_hdf5, KEPT) == {"floors[4]": "0 in the file, and 0.5 here"}
    heavy.scheme.set_body_feels_gas(1, True)
    heavy.scheme.flux = "contact"
    assert told(heavy.state.read_hdf5, KEPT_WITH_BODIES) == {
        "feels_gas[1]": "0 in the file, and 1 here", "flux": '"central_upwind" in the file, and "contact" here'}


def as_in_the_kept_file(scheme):
    scheme.set_body_softening_law(0, 1.5, 0.25)
    scheme.set_body_hill_taper(0, 0.8)
    scheme.add_relaxation(bump(scheme, 0), density=1)


def write_as_the_kept_file(cucurv, disk, path):
    state = disk(as_in_the_kept_file)
    cucurv.Integrator(state.scheme, method="ssprk2", cfl=0.25).step(state)
    state.set_conserved(mass=bump(state.scheme, 0), energy=100)
    state.time = 2.5
    state.write_hdf5(path, attributes={"note": "Ω < 1", "table": np.arange(8001.)})


def test_the_kept_file_of_format_3_restarts_with_no_false_warning_and_loads(cucurv, disk):
    write_as_the_kept_file(cucurv, disk, "run.h5")
    for path in "run.h5", KEPT_WITH_SETTINGS:
        state = disk(as_in_the_kept_file)
        state.read_hdf5(path)
        assert state.time == 2.5 and np.array_equal(state.conserved["mass"], bump(state.scheme, 0))
        cucurv.Integrator(state.scheme, method="ssprk2", cfl=0.25).step(state)
        snapshot = cucurv.load(path)
        body, = snapshot.bodies
        assert (body.softening, body.softening_radius, body.flaring_index, body.hill_taper) == (0.9, 1.5, 0.25, 0.8)
        assert (snapshot.contents["format_version"], snapshot.settings["integrator.method"]) == (3, "ssprk2")
        assert snapshot.attributes["note"] == "Ω < 1" and list(snapshot.attributes["table"]) == list(range(8001))
