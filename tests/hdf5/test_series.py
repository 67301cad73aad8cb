"""The XDMF series, read by the rules of XDMF and, where ParaView's Python modules are there, by VTK's two readers."""
import locale
import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

h5py = pytest.importorskip("h5py")
np = pytest.importorskip("numpy")

ODD_NAMES = ['<a & "b">', "He/H: 4|1", " 100% ", ".", "ρ", "]]>"]


def read_by_the_rules(series):
    """Returns, for each time, the points and the fields of the cells."""
    def load(item):
        name, path = item.text.split(":")
        with h5py.File(Path(series).parent / name) as file:
            assert file[path].shape == tuple(map(int, item.get("Dimensions").split()))
            return file[path][...]

    frames = {}
    for grid in ElementTree.parse(series).iterfind("Domain/Grid[@CollectionType='Temporal']/Grid"):
        points = load(grid.find("Geometry[@GeometryType='XYZ']/DataItem"))
        assert grid.find("Topology").get("Dimensions").split()[-2:] == [str(size) for size in points.shape[:2]]
        fields = {field.get("Name"): load(field[0]) for field in grid.iterfind("Attribute[@Center='Cell']")}
        frames[float(grid.find("Time").get("Value"))] = points, fields
    return frames


def read_with_vtk(reader, series):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    reader.SetFileName(str(series))
    reader.UpdateInformation()
    frames = {}
    for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()):
        reader.UpdateTimeStep(time)
        grid = reader.GetOutputDataObject(0)
        columns, rows = (last + 1 for last in grid.GetExtent()[1::2] if last)
        arrays = map(grid.GetCellData().GetArray, range(grid.GetCellData().GetNumberOfArrays()))
        fields = {array.GetName(): vtk_to_numpy(array).reshape(rows - 1, columns - 1, -1).squeeze().copy()
                  for array in arrays}
        frames[time] = vtk_to_numpy(grid.GetPoints().GetData()).reshape(rows, columns, 3).copy(), fields
    return frames


@pytest.fixture(params=["rules", "Xdmf2", "Xdmf3"])
def read(request):
    if request.param == "rules":
        return read_by_the_rules
    module = pytest.importorskip(f"vtkmodules.vtkIO{request.param}", reason="only the VTK of ParaView reads XDMF")
    reader = module.vtkXdmfReader if request.param == "Xdmf2" else module.vtkXdmf3Reader
    return lambda series: read_with_vtk(reader(), series)


def write(run, time, path, series="run.xmf"):
    run.state.time = time
    run.state.set_primitive(pressure=100 + time)
    run.state.write_hdf5(path, series=series)


def times_in(series):
    frames = read_by_the_rules(series)
    assert all(fields["pressure"] == pytest.approx(100 + time, rel=1e-12) for time, (_, fields) in frames.items())
    return list(frames)


def times_of(*paths):
    def time_of(path):
        with h5py.File(path) as file:
            return file.attrs["time"]
    return list(map(time_of, paths))


def test_a_log_spherical_series_has_true_points_vectors_values_and_names_wherever_it_is_moved(wind, read):
    run = wind(*ODD_NAMES)
    os.makedirs("old/views")
    os.makedirs("old/R&D <é>")
    for k, time in enumerate([0, 0.25, 1.5]):
        write(run, time, f"old/R&D <é>/run {k}.h5", series="old/views/run.xmf")
    os.rename("old", "new")
    frames = read(Path("new/views/run.xmf").resolve())
    assert list(frames) == [0, 0.25, 1.5]
    for time, (points, fields) in frames.items():
        expected = dict(run.primitive, velocity=run.velocity, pressure=np.full((4, 6), 100 + time))
        assert points == pytest.approx(run.points, abs=1e-14)
        assert fields.keys() == expected.keys()
        for name, values in expected.items():
            assert fields[name] == pytest.approx(values, rel=1e-12), name


def test_a_restart_continues_its_series_and_drops_what_it_will_run_again(wind):
    for k in range(4):
        write(wind(), k / 3, f"{k}.h5")
    restarted = wind()
    restarted.state.read_hdf5("1.h5")
    write(restarted, 2 / 3, "again.h5")
    assert times_in("run.xmf") == [0, 1 / 3, 2 / 3]
    assert "2.h5" not in Path("run.xmf").read_text()


def test_a_frame_whose_name_is_used_again_gets_another(wind):
    for time, path in enumerate(["a.h5", "a.h5.old", "./a.h5"]):
        write(wind(), time, path)
    assert times_in("run.xmf") == [0, 1, 2] and times_of("a.h5", "a.h5.earlier-1") == [2, 0]


def test_the_entry_of_a_deleted_file_does_not_lead_to_a_new_one_of_its_name(wind):
    for time in range(3):
        write(wind(), time, f"{time}.h5")
    os.remove("1.h5")
    write(wind(), 3, "1.h5")
    assert times_in("run.xmf") == [0, 2, 3] and len(os.listdir()) == 4


def test_a_series_of_one_checkpoint_keeps_no_copies(wind):
    for time in range(3):
        write(wind(), time, "run.h5")
    assert times_in("run.xmf") == [2] and sorted(os.listdir()) == ["run.h5", "run.xmf"]


def test_readers_follow_a_file_that_has_moved_and_pass_the_place_of_a_repeating_run(wind, read):
    for time, path in [(0, "0.h5"), (1, "1.h5"), (2, "1.h5"), (0, "0.h5")]:
        write(wind(), time, path)
    assert "1.h5.earlier-1" in Path("run.xmf").read_text() and Path("run.xmf").read_text().count("<!--") == 2
    frames = read(Path("run.xmf").resolve())
    assert {time: round(fields["pressure"].mean()) for time, (_, fields) in frames.items()} == {0: 100, 1: 101, 2: 102}


@pytest.mark.parametrize("spoil", [lambda text: "notes", lambda text: text[:-30], lambda text: text + "<!-- mine -->"])
def test_a_file_that_is_not_our_series_is_left_alone(cucurv, wind, spoil):
    write(wind(), 0, "0.h5")
    text = spoil(Path("run.xmf").read_text())
    Path("run.xmf").write_text(text)
    with pytest.raises(cucurv.Error, match="not a series as libcucurv writes it"):
        write(wind(), 1, "1.h5")
    assert Path("run.xmf").read_text() == text and sorted(os.listdir()) == ["0.h5", "run.xmf"]


def test_a_locale_with_a_decimal_comma_neither_changes_the_series_nor_is_changed(wind, tmp_path, monkeypatch):
    Path("comma.txt").write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
    if shutil.which("localedef"):
        subprocess.run(["localedef", "-c", "-i", "./comma.txt", "./comma"], capture_output=True)  # it misses the rest
    if not Path("comma/LC_NUMERIC").exists():
        pytest.skip("localedef cannot make a locale here")
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    locale.setlocale(locale.LC_NUMERIC, "comma")
    try:
        for k, time in enumerate([0.25, 0.75, 0.5]):
            write(wind(), time, f"{k}.h5")
        assert locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")
    assert times_in("run.xmf") == [0.25, 0.5]


def test_vectors_are_grouped_by_role_and_named_as_in_the_vtk_files(cucurv, wind):
    roles = {"flat_r": "vector_1", "flat_phi": "vector_2", "E_r": "vector_1", "E_phi": "vector_2", "E_z": "vector_3",
             "B": "scalar", "B1": "pseudovector_1", "B3": "pseudovector_3", "α": "momentum_1", "β": "momentum_2"}
    physics = cucurv.Physics([cucurv.Variable(name, role=role) for name, role in roles.items()],
                             flux=lambda *_: [0] * 10, eigenvalues=lambda *_: (0, 0))
    mesh = cucurv.Mesh(cucurv.Geometry.polar(), cells=(1, 1), lower=(1, 0), upper=(2, np.pi))  # its centre is on Y
    state = cucurv.State(cucurv.Scheme(mesh, physics, boundaries=("wall",) * 4))
    state.set_primitive({name: 1 + k for k, name in enumerate(roles)})
    state.write_hdf5("run.h5", series="run.xmf")
    state.write_vtk("run.vts")
    fields = read_by_the_rules("run.xmf")[0][1]
    expected = {"flat": [-2, 1, 0], "E": [-4, 3, 5], "B1_vector": [0, 7, 8], "α_vector": [-10, 9, 0]}
    assert fields.keys() - roles.keys() == expected.keys()
    for name, vector in expected.items():
        assert fields[name][0, 0] == pytest.approx(vector, abs=1e-14)
        assert f'Name="{name}"'.encode() in Path("run.vts").read_bytes()
