"""How each kind of C parameter looks in Fortran, and how its value crosses."""

from dataclasses import dataclass, field

from c_api import Function, Parameter

# C's types do not say what may be NULL, or whether a `double *` is one number or many. These three tables do.
NULLABLE = {
    "cucurv_exchange_fn": {"send_lower", "send_upper", "receive_lower", "receive_upper"},
    "cucurv_geometry_get_positions": {"position", "basis"},
    "cucurv_integrator_set_hook": {"hook"},
    "cucurv_integrator_step": {"dt"},
    "cucurv_mesh_create_block": {"release"},
    "cucurv_scheme_set_equilibrium": {"primitive"},
    "cucurv_scheme_set_self_gravity_callback": {"name", "solver", "release"},
    "cucurv_state_append_vtk": {"names", "fields"},
    "cucurv_state_write_hdf5": {"attributes", "series"},
}
SINGLE_RESULTS = {
    "cfl", "dt", "energy", "gamma", "imbalance", "integral", "length", "max_step", "min_step", "omega", "shear",
    "sound_speed", "theta", "time", "total", "truncation", "value",
    "constant", "gm", "growth_time", "softening", "flaring_index", "hill_radii", "radius",
}
ARRAY_RESULTS = {
    "amounts", "angular_momentum", "basis", "field", "greatest", "least", "mass", "means", "position", "rate", "rates",
    "scale", "size", "specific", "totals", "values", "volume", "vortensity", "vorticity", "x1", "x2",
    "potential",
}

NUMBERS = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "int64_t": "integer(c_int64_t)",
    "size_t": "integer(c_size_t)",
}
POINTER = "type(c_ptr), value"


@dataclass
class Argument:
    """One parameter of a wrapper: its dummy there, its dummy in the C interface, and the statements between them."""

    name: str
    outer: str
    inner: str
    actual: str
    shape: str = ""
    inner_shape: str = ""
    local: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    on_success: list[str] = field(default_factory=list)


def _base(parameter: Parameter) -> str:
    return parameter.type.replace("const", "").strip(" *")


def _optional(name: str, outer: str, address: str, shape: str = "", kind: str = "ptr") -> Argument:
    return Argument(name, f"{outer}, optional", f"type(c_{kind}), value", f"{name}_c", shape,
                    local=[f"type(c_{kind}) :: {name}_c"],
                    before=[f"{name}_c = c_null_{kind}", f"if (present({name})) {name}_c = {address}"])


def _converted_result(name: str, outer: str, inner: str, conversion: str, shape: str = "") -> Argument:
    return Argument(name, f"{outer}, intent(out)", f"{inner}, intent(out)", f"{name}_c", shape, shape,
                    local=[f"{inner} :: {name}_c{shape}"], on_success=[f"{name} = {conversion}"])


def _handle(parameter: Parameter, nullable: bool) -> Argument:
    name, outer = parameter.name, f"type({_base(parameter)})"
    if parameter.type.endswith("**"):
        return Argument(name, f"{outer}, intent(inout)", "type(c_ptr), intent(inout)", f"{name}%ptr")
    if nullable:
        return _optional(name, f"{outer}, intent(in)", f"{name}%ptr")
    return Argument(name, f"{outer}, intent(in)", POINTER, f"{name}%ptr")


def _callback(parameter: Parameter, nullable: bool) -> Argument:
    name, outer = parameter.name, f"procedure({parameter.type})"
    if nullable:
        return _optional(name, outer, f"c_funloc({name})", kind="funptr")
    return Argument(name, outer, "type(c_funptr), value", f"c_funloc({name})")


def _text(parameter: Parameter, nullable: bool) -> Argument:
    name, outer = parameter.name, "character(*), intent(in)"
    terminated = f"trim({name}) // c_null_char"
    if parameter.type.endswith("**"):
        return _converted_result(name, "character(:), allocatable", "type(c_ptr)", f"text_from_c({name}_c)")
    if not nullable:
        return Argument(name, outer, "character(kind=c_char), intent(in)", terminated, inner_shape="(*)")
    argument = _optional(name, outer, f"c_loc({name}_letters)")
    argument.local.append(f"character(kind=c_char), allocatable, target :: {name}_letters(:)")
    argument.before.insert(0, f"if (present({name})) {name}_letters = transfer({terminated}, [c_null_char])")
    return argument


def _texts(name: str) -> Argument:
    """An array of n texts, which may be left out where n is 0."""
    argument = _optional(name, "character(*), intent(in)", f"c_loc({name}_addresses)", "(*)")
    argument.local += [f"character(kind=c_char), allocatable, target :: {name}_letters(:, :)",
                       f"type(c_ptr), allocatable, target :: {name}_addresses(:)"]
    argument.before.insert(0, f"if (present({name})) call texts_to_c({name}(:n), {name}_letters, {name}_addresses)")
    return argument


def _switch(parameter: Parameter) -> Argument:
    name = parameter.name
    if parameter.type == "int":
        return Argument(name, "logical, intent(in)", "integer(c_int), value", f"merge(1_c_int, 0_c_int, {name})")
    return _converted_result(name, "logical", "integer(c_int)", f"{name}_c /= 0")


def _shape(parameter: Parameter) -> str:
    if parameter.length:
        return f"({parameter.length})"
    if parameter.type in ("const double *", "const int *"):
        return "(*)"
    if parameter.type == "double *" and parameter.name in ARRAY_RESULTS:
        return "(*)"
    if parameter.type == "double *" and parameter.name not in SINGLE_RESULTS:
        raise ValueError(f"add '{parameter.name}' to SINGLE_RESULTS or ARRAY_RESULTS in {__file__}")
    return ""


def _is_result(parameter: Parameter) -> bool:
    return "*" in parameter.type and not parameter.type.startswith("const")


def _size(parameter: Parameter) -> Argument:
    """Sizes and indices are plain integers in Fortran, so that a host can write [400, 400]."""
    name, shape = parameter.name, _shape(parameter)
    if _is_result(parameter):
        return _converted_result(name, "integer(c_int)", "integer(c_size_t)", f"int({name}_c, c_int)", shape)
    inner = "integer(c_size_t), " + ("intent(in)" if shape else "value")
    return Argument(name, "integer(c_int), intent(in)", inner, f"int({name}, c_size_t)", shape, shape)


def _number(parameter: Parameter, nullable: bool) -> Argument:
    name, shape, kind = parameter.name, _shape(parameter), NUMBERS[_base(parameter)]
    outer = f"{kind}, intent({'inout' if _is_result(parameter) else 'in'})"  # a failed call leaves its result alone
    if nullable:
        return _optional(name, f"{outer}, target", f"c_loc({name})", shape)
    return Argument(name, outer, outer if "*" in parameter.type else f"{kind}, value", name, shape, shape)


def wrapper_argument(function: Function, parameter: Parameter) -> Argument:
    """Translates a parameter of an exported function."""
    base, nullable = _base(parameter), parameter.name in NULLABLE.get(function.name, ())
    if base == "void":
        return _optional(parameter.name, "type(c_ptr), intent(in)", parameter.name)
    if base.startswith("cucurv_"):
        return (_callback if base.endswith("_fn") else _handle)(parameter, nullable)
    if base == "char":
        return _texts(parameter.name) if parameter.type.endswith("*const *") else _text(parameter, nullable)
    if base == "size_t":
        return _size(parameter)
    return _switch(parameter) if parameter.name in ("on", "mirror") else _number(parameter, nullable)


def callback_dummy(callback: Function, parameter: Parameter) -> str:
    """Declares a parameter of a callback, which C calls with nothing in between."""
    base, name = _base(parameter), parameter.name
    if parameter.type.count("*") == 2:
        return f"type(c_ptr), intent(in) :: {name}(*)"
    if base not in NUMBERS or name in NULLABLE.get(callback.name, ()):
        return f"{POINTER} :: {name}"
    if "*" not in parameter.type:
        return f"{NUMBERS[base]}, value :: {name}"
    shape = "" if name == "max_step" else "(n)"
    return f"{NUMBERS[base]}, intent({'inout' if _is_result(parameter) else 'in'}) :: {name}{shape}"
