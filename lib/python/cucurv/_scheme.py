"""The central-upwind scheme, with its boundaries and sources."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _forcing, _settings
from ._compiled import is_compiled
from ._errors import ArgumentError, Error
from ._fields import Array, Fields, Names, Values, fill, place, pointer, to_array
from ._forcing import Boundary, Potential, SelfGravity, Source, SplitSource, StepLimit, Viscosity
from ._handle import Handle, Place, Turn, require
from ._library import choices, ffi, from_choice, from_text, lib, to_choice, to_count, to_reals, to_text
from ._mesh import Mesh
from ._physics import Physics

_FAR_BEYOND_TRUNCATION = 5
_SELF_GRAVITY, _VISCOSITY = Place("self-gravity"), Place("viscosity")


class Scheme(Handle):
    """A mesh and a physics, with boundaries and sources: it turns cell averages into their rate of change.

    A scheme, with its states and integrators, serves one thread at a time.
    """

    __slots__ = ("_mesh", "_physics", "_primitive", "_conserved", "_has_equilibrium", "_is_weighed", "_former_settings",
                 "_source_count")
    _turn: Turn

    def __init__(self, mesh: Mesh, physics: Physics, *,
                 boundaries: str | Boundary | Sequence[str | Boundary | None] | None = None, variant: str = "balanced",
                 flux: str = "central_upwind", theta: float | None = None, threads: int = 1,
                 reconstruction: str = "linear") -> None:
        """`boundaries` is one for all sides, or four: x1 lower, x1 upper, x2 lower, x2 upper; see set_boundary().

        The variant is "balanced" or "paper". The other options are properties too.
        """
        require("mesh", mesh, Mesh)
        require("physics", physics, Physics)
        super().__init__(mesh, physics, turn=Turn())
        self._create("scheme", lib.cucurv_scheme_create, mesh._c, physics._c, to_choice("variant", variant))
        self._mesh, self._physics = mesh, physics
        self._has_equilibrium = self._is_weighed = False
        self._former_settings: dict[str, str] = {}  # of a checkpoint, until they have been compared
        self._source_count = 0
        self._primitive = physics.primitive_names
        self._conserved = physics._conserved_names(to_choice("variant", variant))
        self.reconstruction, self.flux, self.threads = reconstruction, flux, threads
        if theta is not None:
            self.theta = theta
        self._set_sides(boundaries)

    def _set_sides(self, boundaries: Any) -> None:
        if boundaries is None or isinstance(boundaries, str) or callable(boundaries):
            boundaries = [boundaries] * 4
        if not isinstance(boundaries, Sequence) or len(boundaries) != 4:
            raise ArgumentError(f"boundaries must be one, or four in the order {', '.join(choices('side'))}")
        for side, boundary in zip(choices("side"), boundaries):
            if boundary is not None:
                self.set_boundary(side, boundary)

    @property
    def mesh(self) -> Mesh:
        """The mesh."""
        return self._mesh

    @property
    def physics(self) -> Physics:
        """The physics."""
        return self._physics

    @property
    def conserved_names(self) -> Names:
        """The names of the conserved variables."""
        return self._conserved

    @property
    def variant(self) -> str:
        """Which form of the scheme runs."""
        return self._get_choice("variant", lib.cucurv_scheme_get_variant)

    @property
    def kernel(self) -> str:
        """The kernel in use: "baseline", "avx2" or "avx512"."""
        return from_text(self._get(lib.cucurv_scheme_get_kernel))

    @property
    def flux(self) -> str:
        """The numerical flux: "central_upwind", "contact" for sharper contact and shear waves, or "lhllc".

        The last is as sharp, has no carbuncle, and stays accurate in slow flow.
        """
        return self._get_choice("flux", lib.cucurv_scheme_get_flux)

    @flux.setter
    def flux(self, flux: str) -> None:
        self._call(lib.cucurv_scheme_set_flux, to_choice("flux", flux))

    @property
    def reconstruction(self) -> str:
        """How face states follow from the averages: "linear", or "wenoz" or "mp5" for high order."""
        return self._get_choice("reconstruction", lib.cucurv_scheme_get_reconstruction)

    @reconstruction.setter
    def reconstruction(self, reconstruction: str) -> None:
        self._call(lib.cucurv_scheme_set_reconstruction, to_choice("reconstruction", reconstruction))

    @property
    def theta(self) -> float:
        """How steep the limiter lets a slope be, from 1 (minmod) to 2."""
        return float(self._get(lib.cucurv_scheme_get_theta))

    @theta.setter
    def theta(self, theta: float) -> None:
        self._call(lib.cucurv_scheme_set_theta, theta)

    @property
    def threads(self) -> int:
        """The number of threads; setting 0 takes OpenMP's default. Results do not depend on it."""
        return int(self._get(lib.cucurv_scheme_get_threads))

    @threads.setter
    def threads(self, threads: int) -> None:
        self._call(lib.cucurv_scheme_set_threads, to_count("threads", threads))

    @property
    def settings(self) -> dict[str, str]:
        """Every setting that is not off, as text. A field is given by its range and a digest of its bits."""
        return self._list_settings(lib.cucurv_scheme_list_settings)

    def set_host_setting(self, name: str, value: object) -> None:
        """Adds str(value) to `settings` as "host.NAME", so that a restart tells if it differs; None takes it away."""
        self._call(lib.cucurv_scheme_set_host_setting, to_text(name), to_text("" if value is None else str(value)))

    def _record_step_limit(self, owner: str, limit: float | StepLimit) -> None:
        """The library sees only the callback that applies it."""
        self.set_host_setting(f"{owner}.max_step",
                              "callback" if callable(limit) else float(limit) if limit < math.inf else None)

    def _warn_of_other_settings(self) -> None:
        """Waits for the scheme's use, as it may be changed after a restart. The user's call is two above."""
        if self._former_settings:
            differences = _settings.compare(self._former_settings, self.settings)
            self._former_settings = {}
            _settings.warn(differences, stacklevel=3)

    @property
    def entropy_rescue(self) -> bool:
        """Whether a cell that is left without pressure may take it from the entropy around it."""
        return bool(self._get(lib.cucurv_scheme_get_entropy_rescue))

    @entropy_rescue.setter
    def entropy_rescue(self, on: bool) -> None:
        self._call(lib.cucurv_scheme_set_entropy_rescue, bool(on))

    @property
    def rotating_frame(self) -> float:
        """The angular velocity at which the mesh turns about the Z axis."""
        return float(self._get(lib.cucurv_scheme_get_rotating_frame))

    @rotating_frame.setter
    def rotating_frame(self, omega: float) -> None:
        self._call(lib.cucurv_scheme_set_rotating_frame, omega)
        self._is_weighed = False

    def set_shearing_sheet(self, omega: float, shear: float = 1.5) -> None:
        """Makes a Cartesian mesh a patch of a disk, which turns at `omega` at x1 = 0; an omega of 0 takes that away.

        velocity_2 includes the shear, -shear * omega * x1. The sides along x1 are "shearing", or any but "periodic".
        """
        self._call(lib.cucurv_scheme_set_shearing_sheet, omega, shear)
        self._is_weighed = False

    @property
    def shearing_sheet(self) -> tuple[float, float]:
        """The sheet's omega and shear, which are 0 if there is none."""
        values = ffi.new("double[2]")
        self._call(lib.cucurv_scheme_get_shearing_sheet, values, values + 1)
        return values[0], values[1]

    @property
    def gravitational_constant(self) -> float | None:
        """G, in your units. It is None until set, and self-gravity is refused until then."""
        return float(self._get(lib.cucurv_scheme_get_gravitational_constant)) or None

    @gravitational_constant.setter
    def gravitational_constant(self, constant: float) -> None:
        self._call(lib.cucurv_scheme_set_gravitational_constant, constant)
        self._is_weighed = False

    @property
    def self_gravity(self) -> str | None:
        """The kind of self-gravity with its options, as checkpoints record it, or None."""
        return from_text(self._get(lib.cucurv_scheme_get_self_gravity)) or None

    def set_boundary(self, side: str, boundary: str | Boundary, *, between: Sequence[float] | None = None,
                     primitive: Values | None = None) -> None:
        """Sets "x1_lower", "x1_upper", "x2_lower" or "x2_upper", or its part `between` two values of the coordinate.

        The boundary is "outflow", "diode", "wall", "no_slip", "axis", "pole", "periodic" or "shearing"; or "inflow"
        or "far_field", with the `primitive` variables outside; or a function (side, time, x1, x2, inner), which returns
        the primitive variables of ghost cells. Those that it leaves out are those of `inner`, their mirror images.
        """
        part = [to_choice("side", side), *to_reals("between", (-math.inf, math.inf) if between is None else between, 2)]
        if (boundary in ("inflow", "far_field")) != (primitive is not None):
            raise ArgumentError("the boundaries inflow and far_field, and no others, need set_boundary(primitive=...)")
        ends = ffi.new("size_t[2]")
        self._call(lib.cucurv_scheme_get_boundary_faces, *part, ends, ends + 1)
        faces = Place(side, (1 << ends[1]) - (1 << ends[0]))
        if callable(boundary):
            callback = _forcing.boundary_callback(boundary, self._primitive)
            self._install(lib.cucurv_scheme_set_boundary_callback, callback, *part, place=faces)
        elif primitive is not None:
            outside = fill(np.zeros(len(self._primitive)), self._primitive, primitive, "the boundary's state")
            self._change(faces, lib.cucurv_scheme_set_boundary_state, *part, to_choice("boundary", boundary),
                         pointer(outside))
        elif between is not None:
            self._change(faces, lib.cucurv_scheme_set_boundary_part, *part, to_choice("boundary", boundary))
        else:
            self._change(faces, lib.cucurv_scheme_set_boundary, part[0], to_choice("boundary", boundary))

    def boundary(self, side: str, *, face: int = 0) -> str | None:
        """Returns the kind of boundary at a face of a side, or None if it is not set."""
        kind = self._get(lib.cucurv_scheme_get_boundary, to_choice("side", side), to_count("face", face))
        return None if kind < 0 else from_choice("boundary", kind)

    def set_floor(self, name: str, value: float) -> None:
        """Keeps the density or the pressure at or above a value; 0 takes the floor away."""
        self._call(lib.cucurv_scheme_set_floor, place(self._primitive, name), value)

    def floor(self, name: str) -> float:
        """Returns the floor of a primitive variable, or 0."""
        return float(self._get(lib.cucurv_scheme_get_floor, place(self._primitive, name)))

    def set_equilibrium(self, primitive: Values | None) -> None:
        """Gives primitive fields to hold to round-off, or None for none. Those left out are zero.

        They are held even if they are out of balance. The next step then gives a RuntimeWarning; see imbalance().
        """
        field = None if primitive is None else fill(self._zeros(), self._primitive, primitive, "the equilibrium")
        self._call(lib.cucurv_scheme_set_equilibrium, ffi.NULL if field is None else pointer(field))
        self._has_equilibrium, self._is_weighed = field is not None, False

    def imbalance(self) -> tuple[float, float, tuple[int, int]]:
        """Returns how far the equilibrium is from balance, from 0 to 1; what truncation error would explain; and the
        cell (i, j) of the whole mesh to which both belong, in which the first exceeds the second most.
        """
        values, cell = ffi.new("double[2]"), ffi.new("size_t[2]")
        self._call(lib.cucurv_scheme_compute_imbalance, values, values + 1, cell)
        return values[0], values[1], (cell[0], cell[1])

    def _warn_of_imbalance(self) -> None:
        """Waits for the scheme's use, as gravity may be added after the equilibrium. The user's call is two above."""
        if self._is_weighed or not self._has_equilibrium:
            return
        imbalance, truncation, cell = self.imbalance()
        self._is_weighed = True
        if imbalance > _FAR_BEYOND_TRUNCATION * truncation:
            warnings.warn(f"the equilibrium is out of balance by {imbalance:.2g} in cell {cell}, where truncation "
                          f"error explains {truncation:.2g}; a hidden force holds it. Check its gravity and frame, and "
                          "add a potential that should disturb it with moving=True", RuntimeWarning, stacklevel=3)

    def add_source(self, source: Source, *, max_step: float | StepLimit = math.inf) -> None:
        """Adds source(time, x1, x2, primitive, conserved), which returns rates of conserved variables.

        `max_step` limits the step: a number, or a function of the same arguments that returns each cell's limit.
        """
        if not callable(max_step) and not max_step > 0:
            raise ArgumentError(f"max_step must be above 0, not {max_step}")
        callback = _forcing.source_callback(source, max_step, self._primitive, self._conserved,
                                            math.prod(self._mesh.shape))
        add = lib.cucurv_scheme_add_source if is_compiled(source) else lib.cucurv_scheme_add_block_source
        self._install(add, callback)
        self._record_step_limit(f"source.{self._source_count}", max_step)
        self._source_count += 1

    def add_split_source(self, source: SplitSource) -> None:
        """Adds source(time, duration, x1, x2, primitive, conserved), which returns conserved variables after that time.

        Those that it leaves out stay. It acts for half of each step before the gas moves, and for half of it after.
        """
        callback = _forcing.split_source_callback(source, self._primitive, self._conserved)
        self._install(lib.cucurv_scheme_add_split_source, callback)

    def add_relaxation(self, rate: ArrayLike | None = None, /, **targets: ArrayLike) -> None:
        """Lets primitive variables, or the temperature p / rho, relax: dq/dt = -rate (q - target), exactly.

        The rate and each target is a number or a field. Other variables stay, and so does an ideal gas's temperature
        unless the pressure has a target. The keyword `rate` gives the rate only if no argument by position does;
        otherwise it is a target like any other.
        """
        if rate is None:
            if "rate" not in targets:
                raise TypeError("add_relaxation() needs a rate, as its first argument")
            rate = targets.pop("rate")
        variables = [lib.CUCURV_VARIABLE_TEMPERATURE if name == "temperature" and name not in self._primitive
                     else place(self._primitive, name) for name in targets]
        fields = fill(np.empty((len(targets), *self._mesh.shape)), tuple(targets), targets, "the relaxation")
        self._call(lib.cucurv_scheme_add_relaxation, pointer(to_array("the rate", rate, self._mesh.shape)),
                   len(variables), ffi.new("int[]", variables), pointer(fields))

    def add_cooling(self, temperatures: ArrayLike, losses: ArrayLike) -> None:
        """Adds optically thin cooling from a table: d(p / (gamma - 1))/dt = -rho^2 loss(p / rho), exactly.

        The loss is a power law between two rows. The last one goes on above the table, and nothing cools below it.
        """
        if np.ndim(temperatures) != 1 or np.shape(losses) != np.shape(temperatures):
            raise ArgumentError("temperatures and losses must be two sequences of the same length, but their shapes "
                                f"are {np.shape(temperatures)} and {np.shape(losses)}")
        shape = np.shape(temperatures)
        self._call(lib.cucurv_scheme_add_cooling, shape[0], pointer(to_array("temperatures", temperatures, shape)),
                   pointer(to_array("losses", losses, shape)))

    def add_potential(self, potential: Potential, *, moving: bool = False) -> None:
        """Adds the gravity of potential(time, x1, x2). Unless it is `moving`, it is evaluated once, at time 0."""
        add = lib.cucurv_scheme_add_moving_potential if moving else lib.cucurv_scheme_add_potential
        if moving and not is_compiled(potential):
            add = lib.cucurv_scheme_add_block_potential
        self._install(add, _forcing.potential_callback(potential, math.prod(self._mesh.shape) if moving else None))
        self._is_weighed &= moving

    def add_uniform_gravity(self, acceleration: Sequence[float]) -> None:
        """Adds gravity with a Cartesian acceleration (X, Y, Z)."""
        self._call(lib.cucurv_scheme_add_uniform_gravity, to_reals("acceleration", acceleration, 3))
        self._is_weighed = False

    def add_point_mass(self, gm: float, *, position: Sequence[float] = (0, 0, 0), softening: float = 0) -> None:
        """Adds the potential -gm / sqrt(d^2 + softening^2), d being the distance from a Cartesian position."""
        self._call(lib.cucurv_scheme_add_point_mass, gm, to_reals("position", position, 3), softening)
        self._is_weighed = False

    def add_body(self, gm: float, position: Sequence[float], velocity: Sequence[float] = (0, 0, 0), *,
                 softening: float = 0, feels_gas: bool = False, growth_time: float = 0) -> int:
        """Adds a body that moves under the point masses and the other bodies, and returns its index for State.body().

        Vectors are Cartesian, and in the mesh's frame. The `softening` acts between it and the gas, and within the gas
        it must be half a cell or more. Its mass grows from nothing at time 0 until `growth_time`. If it `feels_gas`, a
        step needs the gravitational_constant.
        """
        if not 0 <= growth_time < math.inf:
            raise ArgumentError(f"the growth time is {growth_time}; it must be finite, and zero or more")
        body = ffi.new("size_t *")
        self._call(lib.cucurv_scheme_add_body, gm, to_reals("position", position, 3), to_reals("velocity", velocity, 3),
                   softening, body)
        self._call(lib.cucurv_scheme_set_body_growth_time, body[0], growth_time)
        self.set_body_feels_gas(body[0], feels_gas)
        return int(body[0])

    def set_body_feels_gas(self, body: int, on: bool) -> None:
        """Lets the gas pull on a body from now on, or no longer."""
        self._call(lib.cucurv_scheme_set_body_feels_gas, to_count("body", body), bool(on))

    def set_body_softening_law(self, body: int, radius: float, flaring_index: float = 0) -> None:
        """Lets a body's softening follow the scale height, as (r / radius)**(1 + flaring_index).

        The softening of add_body() then holds at that distance from the origin. A `radius` of 0 makes it constant.
        """
        self._call(lib.cucurv_scheme_set_body_softening_law, to_count("body", body), radius, flaring_index)

    def set_body_hill_taper(self, body: int, hill_radii: float) -> None:
        """Leaves gas out of the force on a body: none beyond so many Hill radii, and all within half as many."""
        self._call(lib.cucurv_scheme_set_body_hill_taper, to_count("body", body), hill_radii)

    @property
    def body_count(self) -> int:
        """The number of bodies."""
        return int(self._get(lib.cucurv_scheme_get_body_count))

    @property
    def indirect_term(self) -> bool:
        """Whether the mesh falls with the point mass at the origin, as the bodies pull on that."""
        return bool(self._get(lib.cucurv_scheme_get_indirect_term))

    @indirect_term.setter
    def indirect_term(self, on: bool) -> None:
        self._call(lib.cucurv_scheme_set_indirect_term, bool(on))

    def set_self_gravity(self, kind: str | SelfGravity | None, *, mirror: bool = False, softening: float = 0,
                         max_step: float = math.inf) -> None:
        """Lets the gas feel its own weight, in place of any earlier way; None takes that away.

        The kind is "axisymmetric", with vacuum outside and perhaps a `mirror` in Z = 0; "thin_disk", with the softening
        length `softening` sqrt(r r'); "periodic"; or "thin_sheet". These need the gravitational_constant. Or it is a
        function (time, density) of whole fields, which returns the potential, alone or with a dictionary of its values
        on the faces of some sides; `max_step` then limits the step.
        """
        options: dict[str, list[float]] = {"axisymmetric": [bool(mirror)], "thin_disk": [softening], "periodic": [],
                                           "thin_sheet": []}
        if not (kind is None or callable(kind) or (isinstance(kind, str) and kind in options)):
            raise ArgumentError(f"self-gravity must be one of {', '.join(options)}, a function or None; not {kind!r}")
        if (mirror and kind != "axisymmetric") or (softening != 0 and kind != "thin_disk"):
            raise ArgumentError("only axisymmetric self-gravity takes a mirror, and only thin_disk a softening")
        if max_step != math.inf and (not callable(kind) or is_compiled(kind) or not max_step > 0):
            raise ArgumentError(f"max_step is for a Python function, and must be above 0; it is {max_step}")
        if isinstance(kind, str):
            if not hasattr(lib, "cucurv_scheme_set_periodic_gravity"):
                raise Error("this cucurv was built without libcucurv-gravity: install the development files of "
                            "SuiteSparse (LDL and AMD), and build it anew")
            self._change(_SELF_GRAVITY, getattr(lib, f"cucurv_scheme_set_{kind}_gravity"), *options[kind])
        elif kind is None:
            self._change(_SELF_GRAVITY, lib.cucurv_scheme_set_self_gravity_callback, *[ffi.NULL] * 4)
        else:
            callback = _forcing.self_gravity_callback(kind, max_step, self._mesh.shape)
            self._change(_SELF_GRAVITY, lib.cucurv_scheme_set_self_gravity_callback, b"callback", *callback.entries,
                         ffi.NULL, callback.user, callback=callback)
        self._record_step_limit("self_gravity", max_step)
        self._is_weighed = False

    def set_viscosity(self, viscosity: float | Viscosity) -> None:
        """Sets the kinematic viscosity to a number, or to a function of (time, x1, x2, primitive); 0 takes it away."""
        if callable(viscosity):
            callback = _forcing.viscosity_callback(viscosity, self._primitive)
            self._install(lib.cucurv_scheme_set_viscosity_callback, callback, place=_VISCOSITY)
        else:
            self._change(_VISCOSITY, lib.cucurv_scheme_set_viscosity, viscosity)

    def set_alpha_viscosity(self, alpha: float, *, gm: float) -> None:
        """Sets the viscosity to alpha (p / rho) / sqrt(gm / R^3), R being the distance from the Z axis."""
        self._change(_VISCOSITY, lib.cucurv_scheme_set_alpha_viscosity, alpha, gm)

    def _zeros(self) -> Array:
        return np.zeros((len(self._conserved), *self._mesh.shape))

    def _dense(self, conserved: Values) -> Any:
        return pointer(fill(self._zeros(), self._conserved, conserved, "conserved", complete=True))

    def _amounts(self, handle: Handle, function: Any, *arguments: Any) -> dict[str, float]:
        amounts = ffi.new("double[]", len(self._conserved))
        handle._call(function, *arguments, amounts)
        return dict(zip(self._conserved, amounts))

    def rhs(self, time: float, conserved: Values) -> Fields:
        """Returns du/dt of conserved fields, for a time stepper of your own."""
        self._warn_of_other_settings()
        self._warn_of_imbalance()
        rate = self._zeros()
        self._call(lib.cucurv_scheme_compute_rhs, time, self._dense(conserved), pointer(rate))
        return Fields(self._conserved, rate)

    def stable_step(self, time: float, conserved: Values, *, cfl: float = 0.4) -> float:
        """Returns the forward Euler step of conserved fields at a Courant number."""
        return self._compute(lib.cucurv_scheme_compute_stable_step, time, self._dense(conserved), cfl)

    def boundary_rates(self, side: str) -> dict[str, float]:
        """Returns how much of each conserved variable enters through a side per unit of time, at the last rhs()."""
        return self._amounts(self, lib.cucurv_scheme_get_boundary_rates, to_choice("side", side))

    def gradient_size(self, field: ArrayLike) -> Array:
        """Returns the size of a field's gradient, for a schlieren picture."""
        return self._mesh._field_from(self, lib.cucurv_scheme_compute_gradient_size, self._mesh._to_field(field))

    def __repr__(self) -> str:
        return "<cucurv.Scheme {} for {} on {} x {} cells>".format(self.variant, self._physics.equations,
                                                                   *self._mesh.cells)
