"""The format's paths are read, whatever other names a file has for its groups."""
import numpy as np
import pytest

h5py = pytest.importorskip("h5py")


@pytest.mark.parametrize("alias, target", [("attrs", "host"), ("aa", "conserved"), ("U", "conserved"), ("all", "/"),
                                           ("budget/up", "/"), ("extra/deep/U", "conserved"), ("a", "host/table")])
def test_a_hard_link_hides_nothing(cucurv, tmp_path, alias, target):
    mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(4, 4), lower=(0, 0), upper=(1, 1))
    scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries="wall")
    first, second, path = cucurv.State(scheme), cucurv.State(scheme), tmp_path / "run.h5"
    first.set_primitive(density=1 + mesh.centres[0])
    first.write_hdf5(path, attributes={"table": np.arange(10000.)})
    with h5py.File(path, "r+") as file:
        file[alias] = file[target]
    second.read_hdf5(path)
    for found in second, cucurv.load(path):
        assert np.array_equal(found.conserved["mass"], 1 + mesh.centres[0])
    assert np.array_equal(cucurv.read_attributes(path)["table"], np.arange(10000.))
