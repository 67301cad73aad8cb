"""Functions of Numba, ctypes and cffi, which the library calls directly."""

import ctypes
from typing import Any

from ._errors import ArgumentError
from ._library import ffi

_CFuncPtr = ctypes._CFuncPtr  # type: ignore[attr-defined]


def _unwrap(function: Any) -> Any:
    """Numba's cfunc has a form for ctypes."""
    return function.ctypes if hasattr(function, "address") and hasattr(function, "ctypes") else function


def is_compiled(function: Any) -> bool:
    return isinstance(_unwrap(function), (_CFuncPtr, ffi.CData))


def is_from_callback(unraisable: Any) -> bool:
    """Tells an exception that a compiled function let go from one of, say, a destructor that ran meanwhile.

    ctypes and cffi name themselves in the message. Numba and Cython give none, and a text in place of an object.
    """
    message = unraisable.err_msg or ""
    return "ctypes callback" in message or "cffi callback" in message or isinstance(unraisable.object, str)


def _describe_cffi(kind: Any) -> str:
    if kind.kind == "pointer":
        return "pointer"
    if kind.kind == "void" or kind.cname in ("float", "double"):
        return str(kind.cname)
    return f"{8 * ffi.sizeof(kind)}-bit integer"


def _describe_ctypes(kind: Any) -> str:
    code = "void" if kind is None else getattr(kind, "_type_", None)
    if not isinstance(code, str) or code in "Pz":
        return "pointer"
    return {"f": "float", "d": "double", "void": "void"}.get(code) or f"{8 * ctypes.sizeof(kind)}-bit integer"


def _signature(function: Any) -> list[str] | None:
    """Returns the kinds of the result and the arguments. A function of a ctypes library may not know them."""
    if isinstance(function, _CFuncPtr):
        if function._flags_ & ctypes._FUNCFLAG_PYTHONAPI:  # type: ignore[attr-defined]
            raise ArgumentError("a compiled callback runs without the GIL: load it with ctypes.CDLL, not PyDLL")
        kinds = function.argtypes
        return None if kinds is None else [_describe_ctypes(kind) for kind in (function.restype, *kinds)]
    kind = ffi.typeof(function)
    if kind.kind != "function":
        raise TypeError(f"a function is needed, not {function!r}")
    return [_describe_cffi(each) for each in (kind.result, *kind.args)]


def to_pointer(function: Any, name: str) -> Any:
    """Returns a function as the C type of this name, if it has that signature."""
    function = _unwrap(function)
    is_ctypes = isinstance(function, _CFuncPtr)
    found, wanted = _signature(function), _signature(ffi.cast(name, 0))
    if found and wanted and found != wanted:
        raise ArgumentError(f"a {name} is {ffi.typeof(name).cname}; but this function takes "
                            f"({', '.join(found[1:])}) and returns {found[0]}")
    return ffi.cast(name, ctypes.cast(function, ctypes.c_void_p).value or 0 if is_ctypes else function)
