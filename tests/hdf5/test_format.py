"""The files are what doc/files.md says they are, as h5py reads them."""
import shutil
from pathlib import Path

import pytest

h5py = pytest.importorskip("h5py")
np = pytest.importorskip("numpy")

KEPT = Path(__file__).with_name("format1.h5")


def outline(path):
    """Returns the names, types and shapes of all that a file holds."""
    with h5py.File(path) as file:
        names = ["/"]
        file.visit(names.append)
        return {name: (getattr(file[name], "shape", None), getattr(file[name], "dtype", None),
                       {key: (np.shape(item), np.asarray(item).dtype.kind) for key, item in file[name].attrs.items()})
                for name in names}


def plain(value):
    return value.decode() if isinstance(value, bytes) else value.tolist()


def write_as_the_kept_file(wind, path):
    run = wind("dye")
    run.state.time = 2.5
    for k, name in enumerate(["steps", "scaled_slopes", "first_order", "shorter_steps", "entropy_rescue", "floors"]):
        run.state.set_counter(name, 10 + k)
    for k, name in enumerate(["x1_lower", "x1_upper", "x2_lower", "x2_upper", "floors", "entropy_rescue"]):
        run.state.set_budget(name, np.arange(6) / 8 - k)
    run.state.write_hdf5(path, attributes={"note": "Ω < 1", "mass": 0.1, "radii": [1, 8]})
    return run


def test_every_dataset_has_a_checksum_and_every_text_a_fixed_length(wind):
    wind().state.write_hdf5("run.h5", attributes={"note": "short", "table": np.arange(9000.), "log": "x" * 70000})
    assert Path("run.h5").read_bytes()[:9] == b"\x89HDF\r\n\x1a\n\x03"  # the superblock of HDF5 1.10
    with h5py.File("run.h5") as file:
        for name, (shape, _, attributes) in outline("run.h5").items():
            assert shape is None or file[name].fletcher32
            assert not any(file[name].attrs.get_id(key).dtype.hasobject for key in attributes)
        assert (list(file["host"].attrs), file["host/table"][-1], len(file["host/log"][0])) == (["note"], 8999, 70000)


def test_the_kept_file_of_format_1_is_still_read(cucurv, wind):
    expected, run = write_as_the_kept_file(wind, "run.h5"), wind("dye")
    written = outline("run.h5")
    for name, (shape, kind, attributes) in outline(KEPT).items():
        assert written[name][:2] == (shape, kind) and written[name][2].keys() >= attributes.keys()
    run.state.set_primitive(density=7, velocity_1=0, dye=0)
    run.state.read_hdf5(KEPT)
    for name, values in expected.primitive.items():
        assert run.state.primitive[name] == pytest.approx(values, rel=1e-13)
    assert (run.state.time, run.state.counter("steps"), run.state.counter("floors")) == (2.5, 10, 15)
    assert list(run.state.budget("x2_upper").values()) == list(np.arange(6) / 8 - 3)
    attributes = cucurv.read_attributes(KEPT)
    assert (attributes["note"], attributes["mass"], list(attributes["radii"])) == ("Ω < 1", 0.1, [1, 8])


def test_h5py_finds_the_points_vectors_and_values_of_a_log_spherical_grid(wind):
    run = wind()
    run.state.write_hdf5("run.h5")
    density, r, sine = run.primitive["density"], run.r, np.sin(run.theta)
    # The midpoint rule, of r^3 sin(theta) over log(r) and theta.
    middle_r, middle_theta = 2**0.25 * run.corner_r[:-1, :-1], run.corner_theta[:-1, :-1] + np.pi / 8
    expected = {
        "mesh/points": run.points, "mesh/x1": np.log(r), "mesh/x2": run.theta,
        "mesh/scale_factors": np.stack([r, r, r * sine], axis=-1), "cartesian/velocity": run.velocity,
        "conserved/mass": density, "conserved/angular_momentum": density * r * sine * 2,
        "conserved/energy": 200 * r + density * (run.velocity**2).sum(axis=-1) / 2,
        "mesh/volume": middle_r**3 * np.sin(middle_theta) * np.log(2) / 2 * np.pi / 4,
        **{f"primitive/{name}": values for name, values in run.primitive.items()}}
    with h5py.File("run.h5") as file:
        for name, values in expected.items():
            assert file[name][...] == pytest.approx(values, rel=1e-13, abs=1e-14), name


def test_h5py_finds_the_settings_and_the_history(wind):
    write_as_the_kept_file(wind, "run.h5")
    expected = {
        "/": dict(format="cucurv", format_version=3, time=2.5, step=10),
        "mesh": dict(cells=[6, 4], lower=[0, 0], upper=[np.log(8), np.pi], quadrature="midpoint"),
        "physics": dict(equations="euler_rotating", gamma=1.5, sound_speed=0, variables=6, roles=[1, 5, 6, 7, 2, 3],
                        primitive_names="density\nvelocity_1\nvelocity_2\nvelocity_3\npressure\ndye"),
        "scheme": dict(variant="balanced", flux="central_upwind", theta=1.3, floors=[0] * 6, entropy_rescue=1,
                       reconstruction="linear",
                       rotating_frame=0, boundaries=[1, 0, 2, 2]),
        "counters": dict(steps=10, scaled_slopes=11, first_order=12, shorter_steps=13, entropy_rescue=14, floors=15),
        "budget": dict(x1_upper=list(np.arange(6) / 8 - 1), entropy_rescue=list(np.arange(6) / 8 - 5)),
        "host": dict(note="Ω < 1", mass=0.1, radii=[1, 8])}
    with h5py.File("run.h5") as file:
        found = {group: {name: plain(file[group].attrs[name]) for name in names} for group, names in expected.items()}
    assert found == expected


def test_a_later_format_is_refused_as_such(cucurv, wind):
    shutil.copyfile(KEPT, "later.h5")
    with h5py.File("later.h5", "r+") as file:
        file.attrs["format_version"] = 4
    with pytest.raises(cucurv.Error, match="has format 4, and this libcucurv reads formats 1 to 3"):
        wind("dye").state.read_hdf5("later.h5")


def test_another_programs_file_is_refused_as_such(cucurv, wind):
    h5py.File("other.h5", "w").close()
    for read in cucurv.load, cucurv.read_attributes, wind().state.read_hdf5:
        with pytest.raises(cucurv.FileError, match="was not written by libcucurv"):
            read("other.h5")


@pytest.mark.parametrize("old, new", [(b"\x89HDF", b"\x89PNG"), (b"OHDR", b"OHNO"), (b"GCOL", b"GONE")])
def test_a_file_that_hdf5_cannot_read_is_refused_in_silence(cucurv, wind, capfd, old, new):
    Path("odd.h5").write_bytes(KEPT.read_bytes().replace(old, new))
    with pytest.raises(cucurv.FileError, match="corrupted"):
        wind("dye").state.read_hdf5("odd.h5")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("values", [None, np.ones((6, 4)), np.ones((4, 6, 3))])
def test_a_dataset_that_is_missing_or_of_another_shape_is_refused(cucurv, wind, values):
    run = wind()
    run.state.write_hdf5("run.h5")
    with h5py.File("run.h5", "r+") as file:
        del file["conserved/mass"]
        if values is not None:
            file["conserved/mass"] = values
    with pytest.raises(cucurv.FileError, match="dataset /conserved/mass is missing or wrong"):
        run.state.read_hdf5("run.h5")
