"""The reconstruction and the flux, as keywords, as properties and in a checkpoint."""

from pathlib import Path

import numpy as np
import pytest

import cucurv


def create_state(**options: str) -> cucurv.State:
    mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=(9, 8), lower=(1, 0), upper=(2, 2 * np.pi))
    sides = ["wall", "wall", "periodic", "periodic"]
    state = cucurv.State(cucurv.Scheme(mesh, cucurv.Physics.euler(1.4), boundaries=sides, **options))
    state.set_primitive(np.random.default_rng(1).uniform(1, 2, (4, 8, 9)))
    return state


def step(state: cucurv.State) -> bytes:
    cucurv.Integrator(state.scheme).step(state)
    return np.array(state.conserved).tobytes()


@pytest.mark.parametrize("name", ["wenoz", "mp5"])
def test_keywords_and_properties_choose_the_same_scheme(name: str) -> None:
    by_keyword, by_property = create_state(reconstruction=name, flux="lhllc"), create_state()
    assert by_property.scheme.reconstruction == "linear"
    by_property.scheme.reconstruction, by_property.scheme.flux = name, "lhllc"
    assert (by_keyword.scheme.reconstruction, by_keyword.scheme.flux) == (name, "lhllc")
    assert step(by_keyword) == step(by_property) != step(create_state(flux="lhllc"))


def test_unknown_reconstruction_is_refused_with_the_choices() -> None:
    with pytest.raises(cucurv.ArgumentError, match="linear, wenoz, mp5"):
        create_state(reconstruction="ppm")


@pytest.mark.parametrize("name", ["wenoz", "mp5"])
def test_checkpoint_records_the_choice_and_restarts_to_the_bit(name: str, tmp_path: Path) -> None:
    h5py = pytest.importorskip("h5py")
    first, second = (create_state(reconstruction=name, flux="lhllc") for _ in range(2))
    step(first)
    first.write_hdf5(tmp_path / "run.h5")
    with h5py.File(tmp_path / "run.h5") as file:
        assert (file["scheme"].attrs["reconstruction"], file["scheme"].attrs["flux"]) == (name.encode(), b"lhllc")
    second.read_hdf5(tmp_path / "run.h5")
    assert step(first) == step(second)
