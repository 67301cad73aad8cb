"""Files with bodies, which format 2 brought."""
from pathlib import Path

import pytest

from test_format import outline

h5py = pytest.importorskip("h5py")
np = pytest.importorskip("numpy")

KEPT = Path(__file__).with_name("format2.h5")


def with_bodies(wind):
    run = wind()
    run.scheme.add_point_mass(1)
    run.scheme.indirect_term, run.scheme.gravitational_constant = True, 1e-3
    run.scheme.add_body(0.5, (0, 0, 3), (0, 0, 1), softening=2, feels_gas=True)
    run.scheme.add_body(0.25, (0, 0, -9), growth_time=4)
    return run


def write_as_the_kept_file(wind, path):
    run = with_bodies(wind)
    run.state.set_body(1, gm=0.125, position=(0, 0, -10), velocity=(0, 0, 0.1))
    run.state.write_hdf5(path)


def motion(bodies):
    return [[body.gm, *body.position, *body.velocity] for body in bodies]


def bodies_of(state):
    return [state.body(k) for k in range(state.scheme.body_count)]


def test_the_kept_file_of_format_2_is_still_read(cucurv, wind):
    expected = [[0.5, 0, 0, 3, 0, 0, 1], [0.125, 0, 0, -10, 0, 0, 0.1]]
    write_as_the_kept_file(wind, "run.h5")
    assert outline("run.h5")["bodies"] == outline(KEPT)["bodies"]
    for path, version in ("run.h5", 3), (KEPT, 2):
        for recover in False, True:
            state = with_bodies(wind).state
            state.read_hdf5(path, recover=recover)
            assert motion(bodies_of(state)) == expected
        snapshot = cucurv.load(path)
        assert motion(snapshot.bodies) == expected
        assert [(body.softening, body.growth_time, body.feels_gas) for body in snapshot.bodies] == [
            (2, 0, True), (0, 4, False)]
        assert (snapshot.contents["format_version"], snapshot.contents["bodies"]["indirect_term"]) == (version, 1)


def test_a_restart_with_bodies_is_exact(cucurv, wind):
    first, second = with_bodies(wind), with_bodies(wind)
    integrators = [cucurv.Integrator(run.scheme) for run in (first, second)]
    integrators[0].advance(first.state, 0.05)
    integrators[1].advance(second.state, 0.05)
    second.state.set_body(0, position=(0, 0, 1))
    integrators[1].advance(second.state, 0.06)
    first.state.write_hdf5("run.h5")
    second.state.read_hdf5("run.h5")
    for integrator, run in zip(integrators, (first, second)):
        integrator.advance(run.state, 0.1)
    assert np.array_equal(first.state.conserved, second.state.conserved)
    assert motion(bodies_of(first.state)) == motion(bodies_of(second.state))
    assert first.state.body(0).position[2] > 3.05


def test_one_body_loads_and_a_file_without_any_has_none(cucurv, wind):
    run = wind()
    run.state.write_hdf5("none.h5")
    run.scheme.add_body(2, (0, 0, 1))
    run.state.write_hdf5("one.h5")
    assert cucurv.load("none.h5").bodies == ()
    assert motion(cucurv.load("one.h5").bodies) == [[2, 0, 0, 1, 0, 0, 0]]


def test_another_number_of_bodies_is_refused(cucurv, wind):
    wind().state.write_hdf5("none.h5")
    with pytest.raises(cucurv.ArgumentError, match="number is 2 in the file, and 0 here"):
        wind().state.read_hdf5(KEPT)
    with pytest.raises(cucurv.ArgumentError, match="number is 0 in the file, and 2 here"):
        with_bodies(wind).state.read_hdf5("none.h5")


@pytest.mark.parametrize("name, values, words", [("position", [0., 0, 1], "position of /bodies is missing or wrong"),
                                                 ("velocity", [0., 0, 5, 1, 0, 0], "must stay on it")])
def test_bodies_that_another_program_has_spoilt_leave_the_state_alone(cucurv, wind, name, values, words):
    write_as_the_kept_file(wind, "run.h5")
    with h5py.File("run.h5", "r+") as file:
        file["bodies"].attrs[name] = values
    state = with_bodies(wind).state
    state.set_primitive(density=7)
    before = motion(bodies_of(state))
    with pytest.raises(cucurv.Error, match=words):
        state.read_hdf5("run.h5")
    assert motion(bodies_of(state)) == before and np.all(state.primitive["density"] == 7)
