"""Runs that meet another's series: each sees its own history there, and no frame is lost."""
import os
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import cucurv
from cucurv._library import choices, lib


class Vtk:
    index = "run.pvd"

    def write(self, state, _number):
        state.append_vtk(self.index)

    def entries(self, index):
        return [(float(each.get("timestep")), each.get("file")) for each in ElementTree.parse(index).iter("DataSet")]

    def time_of(self, path):
        return float(re.search(r'"TimeValue".*>(.*)</', Path(path).read_text())[1])


class Xdmf:
    index = "run.xmf"
    times = {}  # by a file's bytes, as loading is slow

    def write(self, state, number):
        state.write_hdf5(f"frame_{number}.h5", series=self.index)

    def entries(self, index):
        def file_of(grid):
            (name,) = {item.text.split(":")[0] for item in grid.iter("DataItem")} | {grid[1].get("Value")}
            return name
        grids = ElementTree.parse(index).iterfind("Domain/Grid/Grid")
        return [(float(grid.find("Time").get("Value")), file_of(grid)) for grid in grids]

    def time_of(self, path):
        frame = Path(path).read_bytes()
        if frame not in self.times:
            self.times[frame] = cucurv.load(path).time
        return self.times[frame]


@pytest.fixture(params=[Vtk, Xdmf])
def series(request, tmp_path, monkeypatch):
    if request.param is Xdmf and not hasattr(lib, "cucurv_state_write_hdf5"):
        pytest.skip("built without HDF5")
    monkeypatch.chdir(tmp_path)
    return request.param()


def listed(series, index=None):
    """Returns the time and the bytes of each frame."""
    entries = series.entries(index or series.index)
    assert all(series.time_of(path) == time for time, path in entries)
    assert [time for time, _ in entries] == sorted({time for time, _ in entries})
    return {time: Path(path).read_bytes() for time, path in entries}


def in_any_index(series):
    return {frame for index in Path().glob("run*" + series.index[-4:]) for frame in listed(series, index).values()}


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


class Run:
    """A program whose frames are numbered from 0 each time that it starts. Each write must keep all frames in reach."""

    def __init__(self, series, *, density=1, rate=1):
        mesh = cucurv.Mesh(cucurv.Geometry.cartesian(), cells=(2, 2), lower=(0, 0), upper=(10, 10))
        scheme = cucurv.Scheme(mesh, cucurv.Physics.isothermal(1), boundaries="wall")
        scheme.add_relaxation(rate, density=5)
        self.series, self.state, self.number, self.checkpoints = series, cucurv.State(scheme), 0, {}
        self.state.set_primitive(density=density)

    def write(self, *times):
        for time in times:
            self.advance(time)
            before = in_any_index(self.series)
            self.series.write(self.state, self.number)
            self.number += 1
            assert before <= in_any_index(self.series)
        return self

    def advance(self, time):
        cucurv.Integrator(self.state.scheme).advance(self.state, time)
        counters = {name: self.state.counter(name) for name in choices("counter")}
        budget = {name: self.state.budget(name) for name in choices("account")}
        self.checkpoints[time] = self.state.conserved[:].copy(), counters, budget, self.number
        return self

    def restart(self, other, time, *, keeps_count=True):
        conserved, counters, budget, number = other.checkpoints[time]
        self.state.set_conserved(conserved)
        self.state.time = time
        for name, count in counters.items():
            self.state.set_counter(name, count)
        for name, amounts in budget.items():
            self.state.set_budget(name, amounts)
        if keeps_count:
            self.number = number + 1
        return self


@pytest.mark.parametrize("keeps_count", [True, False])
@pytest.mark.parametrize("density", [1, 2])
@pytest.mark.parametrize("checkpoint", [2, 3])
def test_a_frame_before_the_checkpoint_is_read_costs_no_frame(series, checkpoint, density, keeps_count):
    first = Run(series).write(0, 1, 2, 3)
    old = listed(series)
    Run(series, density=density).write(0).restart(first, checkpoint, keeps_count=keeps_count).write(
        *range(checkpoint + 1, 6))
    new = listed(series)
    assert list(new) == [0, 1, 2, 3, 4, 5] and old.items() <= new.items()


def test_a_job_that_dies_after_its_early_frame_costs_none_either(series):
    first = Run(series).write(0, 1, 2)
    old = listed(series)
    Run(series).write(0)
    assert listed(series) == old
    Run(series, density=2).write(0)
    Run(series, density=3).write(0).restart(first, 2).write(3)
    assert list(listed(series)) == [0, 1, 2, 3] and old.items() <= listed(series).items()


def test_the_same_run_again_changes_nothing(series):
    first = Run(series).write(0, 1, 2, 3)
    old = files()
    Run(series).write(0, 1, 2, 3)
    assert files() == old
    Run(series).restart(first, 1).write(2, 3)
    assert files() == old


@pytest.mark.parametrize("change", [{"density": 2}, {"rate": 2}])
@pytest.mark.parametrize("times", [(0, 1, 2), (0, 2.5, 5), (0, 0.5), (2, 4), (0, 7)])
def test_another_run_shows_none_of_the_old_frames_which_keep_an_index(series, change, times):
    Run(series).write(0, 1, 2, 3)
    old = listed(series)
    Run(series, **change).write(*times)
    new = listed(series)
    assert tuple(time for time in new if time or 0 in times) == times
    assert not any(frame in old.values() for time, frame in new.items() if time)
    assert listed(series, "run.earlier-1" + series.index[-4:]) == old


def test_a_restart_with_a_change_branches_off_at_its_checkpoint(series):
    first = Run(series).write(0, 1, 2, 3, 4)
    old = listed(series)
    Run(series, rate=2).restart(first, 1).write(1, 2.5, 3)
    new = listed(series)
    assert list(new) == [0, 1, 2.5, 3]
    has_no_settings = isinstance(series, Vtk)  # an HDF5 frame records the new rate
    assert [new[time] == old.get(time) for time in new] == [True, has_no_settings, False, False]


def test_a_new_run_that_restarts_does_not_take_up_the_old_one(series):
    Run(series).write(0, 1, 2, 3)
    old = listed(series)
    second = Run(series, density=2).write(0).advance(0.5)
    Run(series).restart(second, 0.5).write(1, 2)
    assert list(listed(series)) == [0, 1, 2] and not set(listed(series).values()) & set(old.values())


def test_frames_outlive_their_index(series):
    Run(series).write(0, 1, 2)
    old = listed(series)
    os.remove(series.index)
    Run(series, density=2).write(0, 1)
    assert list(listed(series)) == [0, 1] and set(old.values()) <= set(files().values())


def test_earlier_indices_may_be_deleted_or_spoilt(series):
    for density in (1, 2, 3, 4):
        Run(series, density=density).write(0, 1)
    extension = series.index[-4:]
    third = listed(series, f"run.earlier-3{extension}")
    os.remove(f"run.earlier-1{extension}")
    Path(f"run.earlier-2{extension}").write_text("notes")
    series.write(Run(series, density=5).state, 1)
    assert listed(series, f"run.earlier-3{extension}") == third
    assert len(listed(series, f"run.earlier-4{extension}")) == 2
    assert Path(f"run.earlier-2{extension}").read_text() == "notes"
