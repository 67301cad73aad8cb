"""cucurv.load(), and files that other programs have had in their hands."""
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from test_format import KEPT, write_as_the_kept_file

h5py = pytest.importorskip("h5py")


def repack(*options):
    def change(path):
        if not shutil.which("h5repack"):
            pytest.skip("h5repack is not installed")
        subprocess.run(["h5repack", *options, path, "repacked.h5"], check=True)
        Path("repacked.h5").replace(path)
    return change


def kill_h5py(path):
    program = f"import h5py, os; file = h5py.File({path!r}, 'r+'); os.kill(os.getpid(), 9)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == -signal.SIGKILL


def annotate(path):
    with h5py.File(path, "r+") as file:
        file["analysis/spectrum"], file["analysis/words"] = np.arange(5), ["a", "b"]
        file["analysis/link"], file.attrs["checked"] = h5py.ExternalLink("absent.h5", "/"), np.bytes_("yes")


CHANGES = {"repack": repack(), "compress": repack("-m", "1", "-f", "GZIP=6"), "latest": repack("--latest"),
           "contiguous": repack("-f", "NONE", "-l", "CONTI"), "annotate": annotate, "kill": kill_h5py}


@pytest.mark.parametrize("change", CHANGES)
def test_a_file_that_another_program_has_touched_restarts_exactly(cucurv, wind, change):
    write_as_the_kept_file(wind, "run.h5")
    written, state = Path("run.h5").read_bytes(), wind("dye").state
    state.set_primitive(density=7)
    CHANGES[change]("run.h5")
    with pytest.raises(cucurv.ArgumentError, match="another physics"):
        wind().state.read_hdf5("run.h5")
    state.read_hdf5("run.h5")
    state.write_hdf5("again.h5", attributes=cucurv.read_attributes("run.h5"))
    assert Path("again.h5").read_bytes() == written


@pytest.mark.parametrize("change", ["compress", "annotate"])
def test_so_does_one_of_format_1(cucurv, wind, change):
    shutil.copyfile(KEPT, "run.h5")
    CHANGES[change]("run.h5")
    state = wind("dye").state
    state.read_hdf5("run.h5", recover=True)
    assert_array_equal(state.conserved, cucurv.load(KEPT).conserved)


def test_what_h5py_has_edited_is_taken(cucurv, wind):
    state = wind().state
    state.write_hdf5("run.h5", attributes={"frame": 3, "note": "old", "table": np.ones(9000)})
    with h5py.File("run.h5", "r+") as file:
        file.attrs["time"], file["conserved/energy"][1, 2] = 4, 1e4
        file["host"].attrs.update(frame=5, note="a longer one", table=0.5)
    state.read_hdf5("run.h5")
    assert (state.time, state.conserved["energy"][1, 2]) == (4, 1e4)
    assert cucurv.read_attributes("run.h5") == {"frame": 5, "note": "a longer one", "table": 0.5}


def test_awkward_names_and_vectors_in_any_order_load_from_a_rewritten_file(cucurv, wind):
    roles = {"z/1": "vector_1", "z/2": "vector_2", "a %1": "vector_1", "a %2": "vector_2", ".": "scalar"}
    physics = cucurv.Physics([cucurv.Variable(name, role=role) for name, role in roles.items()],
                             flux=lambda *batch: batch[-1], eigenvalues=lambda *_: (1, 1))
    state = cucurv.State(cucurv.Scheme(wind().scheme.mesh, physics))
    state.set_conserved(np.arange(120.).reshape(5, 4, 6))
    state.write_hdf5("run.h5")
    annotate("run.h5")
    snapshot = cucurv.load("run.h5")
    assert snapshot.conserved.keys() == tuple(roles) and len(snapshot.contents["cartesian"]) == 2
    assert_array_equal(snapshot.conserved, state.conserved)
    assert list(snapshot.contents["analysis"]) == ["spectrum"]


def test_the_kept_file_of_format_1_loads(cucurv, wind):
    run, snapshot = wind("dye"), cucurv.load(KEPT)
    assert snapshot.primitive.keys() == tuple(run.primitive) and snapshot.conserved.keys() == run.scheme.conserved_names
    with h5py.File(KEPT) as file:
        assert_array_equal(snapshot.primitive, [file["primitive"][name] for name in run.primitive])
    assert_allclose(snapshot.centres, [np.log(run.r), run.theta], rtol=1e-13)
    assert_allclose(snapshot.volumes, run.scheme.mesh.volumes, rtol=1e-13)
    assert (snapshot.time, snapshot.attributes["note"], snapshot.contents["counters"]["floors"]) == (2.5, "Ω < 1", 15)
    with pytest.raises(ValueError, match="read-only"):
        snapshot.primitive["density"][0, 0] = 1


def test_a_later_format_loads_with_what_it_adds(cucurv, wind):
    shutil.copyfile(KEPT, "later.h5")
    with h5py.File("later.h5", "r+") as file:
        file.create_group("comets/0").attrs["position"] = [1, 2, 3]
        del file["scheme"]
        file.attrs["format_version"] = 99
    snapshot = cucurv.load("later.h5")
    assert list(snapshot.contents["comets"]["0"]["position"]) == [1, 2, 3] and snapshot.time == 2.5


def test_a_snapshot_draws_what_its_state_draws(cucurv, wind):
    pytest.importorskip("matplotlib").use("Agg")
    state = wind().state
    state.write_hdf5("run.h5")
    ours, theirs = cucurv.load("run.h5").plot("energy", log=True), state.plot("energy", log=True)
    assert_array_equal(ours.get_coordinates(), theirs.get_coordinates())
    assert_array_equal(ours.get_array(), theirs.get_array())
    assert (ours.axes.get_title(), ours.norm.vmin) == (theirs.axes.get_title(), theirs.norm.vmin)
    with pytest.raises(cucurv.ArgumentError, match="there is no 'heat' among mass"):
        cucurv.load("run.h5").plot("heat")
