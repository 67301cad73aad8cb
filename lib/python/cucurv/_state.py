"""Cell averages, and what is derived from them."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot, _settings
from ._body import Body
from ._callbacks import Callback
from ._checkpoint import Attributes, require_hdf5
from ._errors import ArgumentError
from ._fields import Array, Fields, Names, Values, by_name, fill, frozen, pointer, to_array
from ._handle import Handle, require
from ._library import Path, choices, ffi, lib, to_choice, to_count, to_path, to_reals, to_text
from ._scheme import Scheme
from ._snapshot import read_settings


def _check_lent(array: Array, shape: tuple[int, ...]) -> None:
    if not isinstance(array, np.ndarray) or array.dtype != np.float64 or not array.flags.aligned:
        raise ArgumentError("a state needs an aligned NumPy array of float64, as it is stepped in place")
    if not array.flags.writeable:
        raise ArgumentError("a state cannot live in a read-only array")
    if array.shape != shape:
        raise ArgumentError(f"the array has the shape {array.shape}, but (variables, x2, x1) is {shape}")


def _strides(array: Array) -> list[int]:
    """Returns the strides along i, j and the variables. NumPy's may be anything along an axis of length 1."""
    axes = list(zip(array.strides, array.shape))[::-1]
    span = 1 + sum(abs(stride) // array.itemsize * length for stride, length in axes if length > 1)
    return [stride // array.itemsize if length > 1 else span for stride, length in axes]


class _Unviewed:
    def __init__(self) -> None:
        self.array = np.zeros(1)
        self.references = sys.getrefcount(self.array)


_UNVIEWED = _Unviewed().references  # each view refers to the array that owns its memory


class State(Handle):
    """Cell averages, with their time, their counters and their budget."""

    __slots__ = ("_scheme", "_array", "_former_integrator", "_is_lent", "_is_detached", "_was_viewed")

    def __init__(self, scheme: Scheme, *, array: Array | None = None) -> None:
        """Makes a state at time 0, which is zero until it is set.

        Or it lives in your `array` of conserved variables, which has the shape (variables, x2, x1) and may be a slice
        or a transpose of another.
        """
        require("scheme", scheme, Scheme)
        super().__init__(scheme, turn=scheme._turn)
        if array is not None:
            _check_lent(array, (len(scheme.conserved_names), *scheme.mesh.shape))
        self._scheme = scheme
        self._former_integrator: dict[str, str] = {}
        self._array = scheme._zeros() if array is None else array.view(np.ndarray)
        self._create("state", lib.cucurv_state_create_wrapped, scheme._c, ffi.cast("double *", self._array.ctypes.data),
                     _strides(self._array))
        self._is_lent, self._is_detached, self._was_viewed = array is not None, False, False
        self._prepare_steps(many=True)

    def _detach(self, on: bool) -> None:
        if on or self._is_detached:
            self._is_detached = True  # until the array is known to be up to date, whatever interrupts this
            self._call(lib.cucurv_state_set_detached, on)
            self._is_detached = on

    def _prepare_steps(self, *, many: bool) -> None:
        """Spares the steps their copy to the array, unless it has a view or is likely to get one after each step."""
        has_views = sys.getrefcount(self._array) > _UNVIEWED
        is_watched = self._was_viewed and not many or any(isinstance(kept, Callback) for kept in self._scheme._kept)
        self._was_viewed = False
        if (may_detach := not (self._is_lent or has_views or is_watched)) != self._is_detached:
            self._detach(may_detach)

    def _view(self) -> Array:
        self._detach(False)
        self._was_viewed = True
        return self._array

    @property
    def scheme(self) -> Scheme:
        """The scheme."""
        return self._scheme

    @property
    def time(self) -> float:
        """The time."""
        return float(self._get(lib.cucurv_state_get_time))

    @time.setter
    def time(self, time: float) -> None:
        self._call(lib.cucurv_state_set_time, time)

    @property
    def start_time(self) -> float:
        """The time from which the state has been stepped: 0, or what you or a checkpoint last set."""
        return float(self._get(lib.cucurv_state_get_start_time))

    @property
    def conserved(self) -> Fields:
        """The conserved fields themselves: they follow the run, and what is written to them is checked at a step."""
        return Fields(self._scheme.conserved_names, self._view())

    @property
    def primitive(self) -> Fields:
        """The primitive fields, computed now, and read-only. Change them with set_primitive()."""
        return Fields(self._scheme._primitive, frozen(self._compute_primitive()))

    def _compute_primitive(self) -> Array:
        field = self._scheme._zeros()
        self._call(lib.cucurv_state_get_primitive, pointer(field))
        return field

    def _set(self, function: Any, names: Names, current: Any, values: Values | None, fields: dict[str, Any]) -> None:
        given = {**({} if values is None else by_name(names, values, "the state")), **fields}
        kept = not given.keys() >= set(names) and self._view().any()
        self._call(function, pointer(fill(current() if kept else self._scheme._zeros(), names, given, "the state")))

    def set_primitive(self, values: Values | None = None, /, **fields: ArrayLike) -> None:
        """Sets primitive fields, by name or all in order. Those left out stay, and in a new state are zero."""
        self._set(lib.cucurv_state_set_primitive, self._scheme._primitive, self._compute_primitive, values, fields)

    def set_conserved(self, values: Values | None = None, /, **fields: ArrayLike) -> None:
        """Sets conserved fields exactly, as set_primitive() does. Unlike a write to `conserved`, it checks them now."""
        self._set(lib.cucurv_state_set_conserved, self._scheme.conserved_names, lambda: self._view().copy(),
                  values, fields)

    @property
    def settings(self) -> dict[str, str]:
        """The scheme's settings, and those of the integrator that made the last step."""
        return self._list_settings(lib.cucurv_state_list_settings)

    def set_integrator_setting(self, name: str, value: str) -> None:
        """Sets one of the integrator's in `settings`, for a restart. No value takes it away, and no name all."""
        self._call(lib.cucurv_state_set_integrator_setting, to_text(name), to_text(value))

    def counter(self, name: str) -> int:
        """Returns "steps", "scaled_slopes", "first_order", "shorter_steps", "entropy_rescue" or "floors" so far."""
        return int(self._get(lib.cucurv_state_get_counter, to_choice("counter", name)))

    def set_counter(self, name: str, count: int) -> None:
        """Sets a counter, for a restart."""
        self._call(lib.cucurv_state_set_counter, to_choice("counter", name), to_count("count", count, 2**63))

    def budget(self, account: str | None = None) -> dict[str, float]:
        """Returns the gain of each conserved variable from an account, or from them all.

        The accounts are the sides, "floors", "entropy_rescue", "relaxation", "cooling" and "split_sources".
        """
        if account is not None:
            return self._scheme._amounts(self, lib.cucurv_state_get_budget, to_choice("account", account))
        accounts = [self.budget(each) for each in choices("account")]
        return {name: sum(amounts[name] for amounts in accounts) for name in self._scheme.conserved_names}

    def set_budget(self, account: str, amounts: Values) -> None:
        """Sets an account, for a restart."""
        names = self._scheme.conserved_names
        self._call(lib.cucurv_state_set_budget, to_choice("account", account),
                   pointer(fill(np.empty(len(names)), names, amounts, "the budget", complete=True)))

    def _get_body(self, index: int) -> tuple[float, Array, Array]:
        gm, position, velocity = ffi.new("double *"), np.empty(3), np.empty(3)
        self._call(lib.cucurv_state_get_body, index, gm, pointer(position), pointer(velocity))
        return gm[0], frozen(position), frozen(velocity)

    def body(self, body: int) -> Body:
        """Returns a body as it is now, with the force of the gas on it. Scheme.add_body() gave the index."""
        index, force, get = to_count("body", body), np.empty(3), self._scheme._get
        self._call(lib.cucurv_state_compute_body_force, index, pointer(force))
        law = np.empty(2)
        self._scheme._call(lib.cucurv_scheme_get_body_softening_law, index, pointer(law), pointer(law[1:]))
        return Body(*self._get_body(index), frozen(force), get(lib.cucurv_scheme_get_body_softening, index),
                    get(lib.cucurv_scheme_get_body_growth_time, index),
                    bool(get(lib.cucurv_scheme_get_body_feels_gas, index)), float(law[0]), float(law[1]),
                    get(lib.cucurv_scheme_get_body_hill_taper, index))

    def force_on_gas(self, body: int) -> Array:
        """Returns the force of a body on all the gas of the mesh: with no image, no taper and nothing left out."""
        force = np.empty(3)
        self._call(lib.cucurv_state_compute_force_on_gas, to_count("body", body), pointer(force))
        return frozen(force)

    def set_body(self, body: int, *, gm: float | None = None, position: Sequence[float] | None = None,
                 velocity: Sequence[float] | None = None) -> None:
        """Sets a body between steps, as from an N-body code of your own. What is left out stays."""
        index = to_count("body", body)
        old_gm, old_position, old_velocity = self._get_body(index)
        self._call(lib.cucurv_state_set_body, index, old_gm if gm is None else gm,
                   to_reals("position", list(old_position) if position is None else position, 3),
                   to_reals("velocity", list(old_velocity) if velocity is None else velocity, 3))

    def totals(self) -> dict[str, float]:
        """Returns the volume integral of each conserved variable; for momentum_3, that of the angular momentum."""
        return self._scheme._amounts(self, lib.cucurv_state_get_totals)

    def extrema(self) -> dict[str, tuple[float, float]]:
        """Returns the least and the greatest value of each primitive variable."""
        names = self._scheme._primitive
        least, greatest = ffi.new("double[]", len(names)), ffi.new("double[]", len(names))
        self._call(lib.cucurv_state_compute_extrema, least, greatest)
        return dict(zip(names, zip(least, greatest)))

    def vorticity(self) -> Array:
        """Returns the field of the vorticity across the grid."""
        return self._scheme.mesh._field_from(self, lib.cucurv_state_compute_vorticity)

    def vortensity(self) -> Array:
        """Returns the field of the inertial frame's vorticity, over the density times h3."""
        return self._scheme.mesh._field_from(self, lib.cucurv_state_compute_vortensity)

    def ring_fluxes(self) -> dict[str, Array]:
        """Returns the scheme's own flux of "mass" and "angular_momentum" towards greater x1, summed over x2.

        Each has a value for each x1 of the whole mesh's corners, so one more than there are rings.
        """
        mass, angular_momentum = np.empty((2, self._scheme.mesh.whole[0] + 1))
        self._call(lib.cucurv_state_compute_ring_fluxes, pointer(mass), pointer(angular_momentum))
        return {"mass": mass, "angular_momentum": angular_momentum}

    def specific_angular_momentum(self) -> Array:
        """Returns the field of the specific angular momentum, in the inertial frame."""
        return self._scheme.mesh._field_from(self, lib.cucurv_state_compute_specific_angular_momentum)

    def angular_momentum(self) -> float:
        """Returns the total angular momentum, in the inertial frame."""
        return self._compute(lib.cucurv_state_compute_angular_momentum)

    def potential(self) -> Array:
        """Returns the whole potential at the barycentres, the centrifugal one and the gas's own included."""
        return self._scheme.mesh._field_from(self, lib.cucurv_state_compute_potential)

    def potential_energy(self) -> float:
        """Returns the integral of density times that potential, in which the gas's own counts half."""
        return self._compute(lib.cucurv_state_compute_potential_energy)

    def mass_spectrum(self, specific: ArrayLike) -> Array:
        """Returns the mass that lies below each of these ascending values of the specific angular momentum."""
        limits, mass = to_array("specific", specific, np.shape(specific)), np.empty(np.shape(specific))
        self._call(lib.cucurv_state_compute_mass_spectrum, limits.size, pointer(limits), pointer(mass))
        return mass

    def plot(self, name: str, **options: Any) -> Any:
        """Draws a primitive or conserved field on the true grid. The options are those of Mesh.plot()."""
        field = _plot.pick(name, self.conserved, self.primitive)
        options.setdefault("label", name.replace("$", r"\$"))
        picture = self._scheme.mesh.plot(field, **options)
        picture.axes.set_title(f"t = {self.time:.6g}")
        return picture

    def write_vtk(self, path: Path) -> None:
        """Writes the primitive fields to a .vts file, for ParaView and VisIt."""
        self._call(lib.cucurv_state_write_vtk, to_path(path))

    def append_vtk(self, path: Path, *, fields: Fields | Mapping[str, ArrayLike] | None = None) -> None:
        """Adds a frame to the series of a .pvd file, with any further `fields` of your own."""
        names = tuple(fields.keys()) if fields else ()
        values = fill(np.empty((len(names), *self._scheme.mesh.shape)), names, fields or {}, "fields")
        texts = [ffi.new("char[]", to_text(name)) for name in names]
        self._call(lib.cucurv_state_append_vtk, to_path(path), len(names), texts, pointer(values))

    def write_hdf5(self, path: Path, *, attributes: Mapping[str, str | ArrayLike] | None = None,
                   series: Path | None = None) -> None:
        """Writes a snapshot that is also a checkpoint, with your `attributes`, and adds it to an XDMF `series`."""
        require_hdf5()
        self._scheme._warn_of_other_settings()
        self._call(lib.cucurv_state_write_hdf5, Attributes.of(attributes or {})._c, to_path(path),
                   ffi.NULL if series is None else to_path(series))

    def read_hdf5(self, path: Path, *, recover: bool = False) -> None:
        """Restarts, exactly, from a checkpoint of the same mesh, physics and variant.

        The next step, or a checkpoint before it, warns of each setting that then differs from the file's.
        `recover` makes no difference: a file that another program has rewritten or left open is always taken.
        """
        require_hdf5()
        of_scheme, of_integrator = _settings.split(read_settings(path))
        self._call(lib.cucurv_state_recover_hdf5 if recover else lib.cucurv_state_read_hdf5, to_path(path))
        self._scheme._former_settings, self._former_integrator = of_scheme, of_integrator
        if not of_scheme:  # formats 1 and 2 have no list to keep, so they are compared now
            differences = Attributes(turn=self._turn)
            differences._create("attributes", lib.cucurv_state_compare_hdf5, self._c, to_path(path))
            _settings.warn(differences.values(), stacklevel=2)

    def _warn_of_other_integrator(self) -> None:
        """Follows a step. After the first since a restart, the integrator is known."""
        former, self._former_integrator = self._former_integrator, {}
        if former:
            _settings.warn(_settings.compare(former, _settings.split(self.settings)[1]), stacklevel=3)

    def __repr__(self) -> str:
        return f"<cucurv.State at t = {self.time:.6g}, after {self.counter('steps')} steps>"
