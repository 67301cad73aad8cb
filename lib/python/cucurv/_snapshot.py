"""A file, with no scheme."""

from typing import Any
from urllib.parse import unquote

import numpy as np

from . import _plot
from ._body import Body
from ._checkpoint import Attributes, require_hdf5
from ._errors import FileError
from ._fields import Array, Fields, frozen, pointer
from ._handle import Handle
from ._library import Path, ffi, from_text, lib, to_path

Group = dict[str, Any]


class _File(Handle):
    """A snapshot in C."""

    __slots__ = ()

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._create("snapshot", lib.cucurv_snapshot_create, to_path(path))

    def _read(self, name: Any) -> Group | Array:
        extents = ffi.new("size_t[3]")
        self._call(lib.cucurv_snapshot_get_shape, name, extents)
        if not extents[0]:
            attributes = Attributes(self)
            attributes._c = self._get(lib.cucurv_snapshot_get_attributes, name)
            return attributes.values()
        values = np.empty([extent for extent in extents if extent])
        self._call(lib.cucurv_snapshot_get_numbers, name, values.size, pointer(values))
        return frozen(values)

    def names(self) -> list[Any]:
        return [self._get(lib.cucurv_snapshot_get_name, k) for k in range(self._get(lib.cucurv_snapshot_get_count))]

    def read(self) -> Group:
        """Returns the root as nested dicts. A group comes before what it holds."""
        found: dict[str, Any] = {}
        for name in self.names():
            path = from_text(name).rstrip("/")
            found[path] = self._read(name)
            if path:
                parent, _, leaf = path.rpartition("/")
                found[parent][unquote(leaf)] = found[path]
        return found[""]


def read_settings(path: Path) -> Group:
    """Returns a file's list of settings, which formats 1 and 2 lack."""
    file = _File(path)
    try:
        has_list = "/settings" in map(from_text, file.names())
        return dict(file._read(b"/settings")) if has_list else {}
    finally:
        ffi.release(file._c)


def _gather(contents: Group, form: str) -> Fields:
    """Stacks the variables in their order, and leaves views of the stack in their place."""
    names = tuple(contents["physics"][f"{form}_names"].split("\n"))
    fields = Fields(names, frozen(np.stack([contents[form][name] for name in names])))
    contents[form].update(fields)
    return fields


class Snapshot:
    """All that a file holds, in memory and read-only. load() makes one."""

    __slots__ = ("_contents", "_primitive", "_conserved")

    def __init__(self, path: Path) -> None:
        require_hdf5()
        file = _File(path)
        try:
            self._contents = file.read()
        finally:
            ffi.release(file._c)
        try:
            self._primitive, self._conserved = (_gather(self._contents, form) for form in ("primitive", "conserved"))
        except KeyError as error:
            raise FileError(f"{str(path)!r} is malformed: it lacks {error}") from None

    @property
    def time(self) -> float:
        """The time."""
        return self._contents["time"]

    @property
    def primitive(self) -> Fields:
        """The primitive fields."""
        return self._primitive

    @property
    def conserved(self) -> Fields:
        """The conserved fields."""
        return self._conserved

    @property
    def centres(self) -> tuple[Array, Array]:
        """The fields x1 and x2 of the cells' barycentres."""
        return self._contents["mesh"]["x1"], self._contents["mesh"]["x2"]

    @property
    def volumes(self) -> Array:
        """The field of the cells' volumes, per unit of x3."""
        return self._contents["mesh"]["volume"]

    @property
    def attributes(self) -> dict[str, str | float | Array]:
        """The attributes that were given to State.write_hdf5()."""
        return self._contents["host"]

    @property
    def bodies(self) -> tuple[Body, ...]:
        """The bodies, without the force on them."""
        group = self._contents.get("bodies")
        if group is None:
            return ()
        position, velocity = (frozen(group[name].reshape(-1, 3)) for name in ("position", "velocity"))
        gm, softening, growth_time, feels_gas = (
            np.ravel(group[name]).tolist() for name in ("gm", "softening", "growth_time", "feels_gas"))

        def setting(body: int, name: str) -> float:
            return float(self.settings.get(f"body.{body}.{name}", 0))

        return tuple(Body(gm[k], position[k], velocity[k], None, softening[k], growth_time[k], bool(feels_gas[k]),
                          setting(k, "softening_radius"), setting(k, "flaring_index"), setting(k, "hill_taper"))
                     for k in range(len(gm)))

    @property
    def settings(self) -> dict[str, str]:
        """What State.settings was. A file from before 1.2 has none."""
        return self._contents.get("settings", {})

    @property
    def contents(self) -> Group:
        """The whole file, as a dict of each group's attributes, datasets and groups: contents["scheme"]["theta"]."""
        return self._contents

    def _corners(self) -> tuple[Array, Array]:
        """Estimates x1 and x2 of the corners, in which a curved surface is drawn. The file has only their positions."""
        mesh, centres = self._contents["mesh"], (self.centres[0].mean(axis=0), self.centres[1].mean(axis=1))
        x1, x2 = np.meshgrid(*(np.r_[lower, (x[1:] + x[:-1]) / 2, upper]
                               for lower, x, upper in zip(mesh["lower"], centres, mesh["upper"])))
        return x1, x2

    def plot(self, name: str, *, ax: Any = None, log: bool = False, colorbar: bool = True, **options: Any) -> Any:
        """Draws a primitive or conserved field on the true grid. The options are those of Mesh.plot()."""
        field = _plot.pick(name, self._conserved, self._primitive)
        label = options.pop("label", name.replace("$", r"\$"))
        positions = np.moveaxis(self._contents["mesh"]["points"], -1, 0)
        picture = _plot.draw(self._corners(), positions, field, ax, log, colorbar, label, options)
        picture.axes.set_title(f"t = {self.time:.6g}")
        return picture

    def __repr__(self) -> str:
        rows, columns = self.volumes.shape
        return f"<cucurv.Snapshot of {columns} x {rows} cells at t = {self.time:.6g}>"


def load(path: Path) -> Snapshot:
    """Reads a file that State.write_hdf5() wrote, in any version of the format, with no scheme."""
    return Snapshot(path)
