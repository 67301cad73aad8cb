"""Systems of balance laws."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._callbacks import Callback, adapted, read, read_fields, require_function, write, write_fields
from ._errors import ArgumentError
from ._fields import Array, Fields, Names, Values, by_name, place, to_array
from ._handle import Handle
from ._library import choices, ffi, from_text, lib, to_choice, to_text

AlongDirection = Callable[[int, Array, Array, Fields, Fields], Values]
GeometricSource = Callable[[Array, Array, Fields, Fields, Fields], Values]
Pointwise = Callable[[Fields], Values]
Profile = Callable[[Array, Array], ArrayLike]

_COMMUTATORS = tuple(f"c{indices}" for indices in choices("commutator"))


@dataclass(frozen=True)
class Variable:
    """A variable of a custom physics: its conserved name, its primitive name if that differs, and its role.

    The role says how it reflects and what gravity acts on: "scalar", "density", "energy", "pseudoscalar", or
    "momentum_1", "vector_1", "pseudovector_1" and likewise for components 2 and 3.
    """

    conserved: str
    _: KW_ONLY
    primitive: str | None = None
    role: str = "scalar"


@dataclass(frozen=True)
class _Adapter:
    """Turns the NumPy functions of a custom physics, which do not see tracers, into callbacks."""

    primitive: Names
    conserved: Names

    def _states(self, n: int, primitive: Any, conserved: Any) -> tuple[Fields, Fields]:
        return read_fields(self.primitive, primitive, n), read_fields(self.conserved, conserved, n)

    def flux(self, function: AlongDirection) -> Callback:
        def flux(direction: int, n: int, x1: Any, x2: Any, primitive: Any, conserved: Any, result: Any) -> None:
            values = function(direction, read(x1, n), read(x2, n), *self._states(n, primitive, conserved))
            write_fields(self.conserved, result, n, "the flux", values)
        require_function("flux", function)
        return Callback(flux=adapted(function, flux))

    def eigenvalues(self, function: AlongDirection) -> Callback:
        def speeds(direction: int, n: int, x1: Any, x2: Any, primitive: Any, conserved: Any, *results: Any) -> None:
            values = function(direction, read(x1, n), read(x2, n), *self._states(n, primitive, conserved))
            write_fields(("least", "greatest"), results, n, "the eigenvalues", values)
        require_function("eigenvalues", function)
        return Callback(eigenvalues=adapted(function, speeds))

    def geometric_source(self, function: GeometricSource) -> Callback:
        def source(n: int, x1: Any, x2: Any, commutators: Any, primitive: Any, conserved: Any, result: Any) -> None:
            values = function(read(x1, n), read(x2, n), read_fields(_COMMUTATORS, commutators, n),
                              *self._states(n, primitive, conserved))
            write_fields(self.conserved, result, n, "the geometric source", values, complete=False)
        require_function("geometric_source", function)
        return Callback(geometric_source=adapted(function, source))

    def conversions(self, to_primitive: Any, to_conserved: Any) -> Callback:
        def converter(what: str, function: Pointwise, given: Names, wanted: Names) -> Callable[..., Any]:
            def convert(n: int, source: Any, target: Any) -> None:
                fields = read_fields(given, source, n)
                with np.errstate(all="ignore"):  # it may get states that are not admissible
                    values = function(fields)
                if values is fields and set(given) != set(wanted):  # the identity, which only renames
                    values = np.asarray(fields)
                write_fields(wanted, target, n, f"the result of {what}", values)
            require_function(what, function)
            return adapted(function, convert)
        return Callback(convert=converter("to_primitive", to_primitive, self.conserved, self.primitive),
                        convert_=converter("to_conserved", to_conserved, self.primitive, self.conserved))

    def admissible(self, function: Pointwise) -> Callback:
        def admissible(n: int, primitive: Any, result: Any) -> None:
            verdicts = function(read_fields(self.primitive, primitive, n))
            fault = np.full(n, -1, np.intc)
            for name, good in reversed(by_name(self.primitive, verdicts, "the result of admissible").items()):
                fault[to_array(f"the verdict on {name}", good, (n,)) == 0] = place(self.primitive, name)
            ffi.memmove(result, fault, fault.nbytes)
        require_function("admissible", function)
        return Callback(admissible=adapted(function, admissible))


def _profile_callback(function: Profile) -> Callback:
    def profile(n: int, x1: Any, x2: Any, result: Any) -> None:
        write(result, n, "the sound speed", function(read(x1, n), read(x2, n)))
    return Callback(profile=adapted(function, profile))


def _listed(what: str, items: Sequence[Any]) -> Sequence[Any]:
    if isinstance(items, str):
        raise ArgumentError(f"{what} is a list of names: write [{items!r}]")
    return items


class Physics(Handle):
    """A system of balance laws. Each of its `tracers` is a passive fraction of the mass, after its other variables."""

    __slots__ = ()

    def __init__(self, variables: Sequence[str | Variable], *, flux: AlongDirection, eigenvalues: AlongDirection,
                 geometric_source: GeometricSource | None = None, to_primitive: Pointwise | None = None,
                 to_conserved: Pointwise | None = None, admissible: Pointwise | None = None,
                 tracers: Sequence[str] = ()) -> None:
        """Makes a physics from NumPy functions.

        flux(direction, x1, x2, primitive, conserved) returns the flux of each conserved variable, and eigenvalues, of
        the same arguments, (least, greatest). geometric_source(x1, x2, commutators, primitive, conserved) returns
        sources, from c212, c121, c313 and c323. to_primitive(conserved) and to_conserved(primitive) come as a pair.
        admissible(primitive) returns where each variable is good: {"depth": primitive["depth"] > 0}.
        """
        super().__init__()
        adapter = self._declare([Variable(v) if isinstance(v, str) else v for v in _listed("variables", variables)])
        self._call(lib.cucurv_physics_set_batch_size, sys.maxsize)
        self._install(lib.cucurv_physics_set_flux, adapter.flux(flux))
        self._install(lib.cucurv_physics_set_eigenvalues, adapter.eigenvalues(eigenvalues))
        if geometric_source is not None:
            self._install(lib.cucurv_physics_set_geometric_source, adapter.geometric_source(geometric_source))
        if to_primitive is not None or to_conserved is not None:
            self._install(lib.cucurv_physics_set_conversions, adapter.conversions(to_primitive, to_conserved))
        if admissible is not None:
            self._install(lib.cucurv_physics_set_admissible, adapter.admissible(admissible))
        self._add_tracers(tracers)

    def _declare(self, variables: list[Variable]) -> _Adapter:
        self._create("physics", lib.cucurv_physics_create, len(variables))
        for k in self._indices():  # frees the default names, which the user's may take in another order
            self._call(lib.cucurv_physics_set_variable, k, lib.CUCURV_ROLE_SCALAR, *[b"(unnamed %d)" % k] * 2)
        for k, variable in enumerate(variables):
            self._call(lib.cucurv_physics_set_variable, k, to_choice("role", variable.role),
                       to_text(variable.conserved), to_text(variable.primitive or variable.conserved))
        return _Adapter(self.primitive_names, self._conserved_names(lib.CUCURV_VARIANT_BALANCED))

    def _add_tracers(self, tracers: Sequence[str]) -> None:
        for name in _listed("tracers", tracers):
            self._call(lib.cucurv_physics_add_tracer, to_text(name))

    @staticmethod
    def _gas(function: Any, parameter: float, tracers: Sequence[str]) -> "Physics":
        physics = Physics.__new__(Physics)
        Handle.__init__(physics)
        physics._create("physics", function, parameter)
        physics._add_tracers(tracers)
        return physics

    @staticmethod
    def euler(gamma: float, *, rotating: bool = False, tracers: Sequence[str] = ()) -> "Physics":
        """The ideal gas: density, velocity_1, velocity_2, velocity_3 if it is `rotating`, and pressure."""
        create = lib.cucurv_physics_create_euler_rotating if rotating else lib.cucurv_physics_create_euler
        return Physics._gas(create, gamma, tracers)

    @staticmethod
    def isothermal(sound_speed: float | Profile, *, rotating: bool = False, tracers: Sequence[str] = ()) -> "Physics":
        """A gas without an energy equation. Its sound speed is a number, or a function of (x1, x2)."""
        create = lib.cucurv_physics_create_isothermal_rotating if rotating else lib.cucurv_physics_create_isothermal
        physics = Physics._gas(create, 1 if callable(sound_speed) else sound_speed, tracers)
        if callable(sound_speed):
            physics._install(lib.cucurv_physics_set_sound_speed_profile, _profile_callback(sound_speed))
        return physics

    def add_tracer_group(self, *names: str) -> None:
        """Names tracers whose sum must stay uniform, before a scheme is made. Those in no group keep a sum of 1."""
        indices = [place(self.primitive_names, name) for name in names]
        self._call(lib.cucurv_physics_add_tracer_group, len(indices), ffi.new("size_t[]", indices))

    @property
    def tracer_groups(self) -> tuple[Names, ...]:
        """The names in each group."""
        groups = [self._get(lib.cucurv_physics_get_tracer_group, k) for k in self._indices()]
        return tuple(tuple(name for name, own in zip(self.primitive_names, groups) if own == group)
                     for group in range(max(groups) + 1))

    def _indices(self) -> range:
        return range(self._get(lib.cucurv_physics_get_variables))

    def _conserved_names(self, variant: int) -> Names:
        return tuple(from_text(self._get(lib.cucurv_physics_get_conserved_name, variant, k)) for k in self._indices())

    @property
    def primitive_names(self) -> Names:
        """The names of the primitive variables. Those of the conserved ones depend on the scheme."""
        return tuple(from_text(self._get(lib.cucurv_physics_get_primitive_name, k)) for k in self._indices())

    @property
    def roles(self) -> Names:
        """The role of each variable."""
        return tuple(self._get_choice("role", lib.cucurv_physics_get_role, k) for k in self._indices())

    @property
    def equations(self) -> str:
        """Where it came from: "custom", "euler", "euler_rotating", "isothermal" or "isothermal_rotating"."""
        return self._get_choice("equations", lib.cucurv_physics_get_equations)

    @property
    def gamma(self) -> float | None:
        """The ratio of specific heats: 1 for an isothermal gas, and None for a custom physics."""
        return float(self._get(lib.cucurv_physics_get_gamma)) or None

    @property
    def sound_speed(self) -> float | None:
        """The sound speed where that is a constant, and else None."""
        return float(self._get(lib.cucurv_physics_get_sound_speed)) or None

    def __repr__(self) -> str:
        return f"<cucurv.Physics {self.equations}: {', '.join(self.primitive_names)}>"
