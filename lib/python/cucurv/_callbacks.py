"""The way from C into Python functions, and the way of their exceptions back to the caller.

A function sees copies of the library's arrays. Views would dangle wherever it kept them, and a traceback keeps them.
"""

import sys
import threading
import weakref
from collections.abc import Callable
from types import TracebackType
from typing import Any

import numpy as np

from ._compiled import is_compiled, is_from_callback, to_pointer
from ._errors import ShorterStep
from ._fields import Array, Fields, Names, assign, by_name, frozen, place
from ._library import ffi, lib

_STOP, _SHORTER = -1, 1

# `caller.raised` is the list of exceptions of the call that this thread is in. OpenMP's own threads have none.
caller = threading.local()


class _Target:
    """What a user pointer leads to. It does not refer to its Callback, which is thus freed with its last reference."""

    def __init__(self, types: list[str], functions: tuple[Callable[..., int | None], ...]) -> None:
        self.types, self.functions = types, functions
        self.raised: list[BaseException] = []  # by OpenMP's threads

    def fail(self, error: BaseException) -> int:
        """Keeps an exception for the caller, and returns what the callback is to tell C."""
        if isinstance(error, ShorterStep):
            return _SHORTER
        getattr(caller, "raised", self.raised).append(error)
        return _STOP


class Callback:
    """Python functions behind one C user pointer. They get C's other arguments, and may return C's result."""

    any_is_compiled = False

    def __init__(self, **functions: Callable[..., int | None]) -> None:
        """Each keyword is the type of a callback: flux for cucurv_flux_fn. A second of one type ends in `_`."""
        types = [f"cucurv_{kind.rstrip('_')}_fn" for kind in functions]
        self._target = _Target(types, tuple(functions.values()))
        self.entries = [to_pointer(function, name) if is_compiled(function) else getattr(lib, f"python_{name}_{k}")
                        for k, (name, function) in enumerate(zip(types, functions.values()))]
        self.user = self._handle = ffi.new_handle(self._target)
        if any(map(is_compiled, functions.values())):
            Callback.any_is_compiled = True
            addresses = [ffi.cast("void (*)(void)", entry) for entry in self.entries]
            self.user = ffi.new("struct guard *", (addresses, self._handle))
            self.entries = [getattr(lib, f"guard_{name}_{k}") for k, name in enumerate(types)]

    @property
    def arguments(self) -> tuple[Any, ...]:
        return (*self.entries, self.user)

    def _raised_elsewhere(self) -> list[BaseException]:
        raised, self._target.raised = self._target.raised, []
        return raised


class _UnraisableHook:
    """Fails the call of a compiled function that has raised. All else goes to the hook whose place this has taken."""

    def __init__(self, earlier: Callable[[Any], object]) -> None:
        self._earlier = earlier

    def __call__(self, unraisable: Any) -> None:
        call = lib.current_guarded_call()
        if not call or not is_from_callback(unraisable):
            self._earlier(unraisable)
        elif call.verdict != _STOP:
            target, error = ffi.from_handle(call.user), unraisable.exc_value
            call.verdict = target.fail(error)
            if hasattr(error, "add_note"):  # Numba has no traceback to tell where it was
                error.add_note(f"raised in a compiled {target.types[0]}")


def watch_compiled_functions() -> None:
    """Comes before each way into C, since the host may set a hook of its own at any time."""
    if Callback.any_is_compiled and not isinstance(sys.unraisablehook, _UnraisableHook):
        sys.unraisablehook = _UnraisableHook(sys.unraisablehook)


def _entry(index: int) -> Callable[..., int]:
    def enter(user: Any, *arguments: Any) -> int:
        target = ffi.from_handle(user)
        try:
            return target.functions[index](*arguments) or 0
        except BaseException as error:
            return int(target.fail(error))
    return enter


def _interrupted(_kind: type, error: BaseException, traceback: TracebackType | None) -> None:
    """Takes what a signal's handler raises on the way into a callback, before its try statement."""
    caller.raised.append(error.with_traceback(traceback))


for _name in dir(lib):
    if _name.startswith("python_"):
        ffi.def_extern(_name, error=_STOP, onerror=_interrupted)(_entry(int(_name.rpartition("_")[2])))


def require_function(what: str, function: object) -> None:
    if not callable(function):
        raise TypeError(f"{what} must be a function, not {function!r}")


def adapted(function: Any, adapter: Callable[..., int | None]) -> Callable[..., int | None]:
    """Returns what C is to call for a user's function: its adapter, or the function itself if it is compiled."""
    return function if is_compiled(function) else adapter


def read(address: Any, n: int) -> Array:
    return np.frombuffer(ffi.buffer(address, 8 * n)[:])


def read_fields(names: Names, addresses: Any, n: int) -> Fields:
    rows = b"".join([ffi.buffer(addresses[k], 8 * n) for k in range(len(names))])
    return Fields(names, frozen(np.frombuffer(rows).reshape(len(names), n)))


class _LazyFields(Fields):
    """Fields of a whole block, of which only those that are used are copied."""

    __slots__ = ("_addresses", "_n", "_rows", "_whole", "__weakref__")

    def __init__(self, names: Names, addresses: Any, n: int) -> None:
        self._names, self._addresses, self._n = names, addresses, n
        self._rows: dict[int, Array] = {}
        self._whole: Array | None = None

    def copy_all(self) -> Array:
        if self._whole is None:
            self._whole = read_fields(self._names, self._addresses, self._n)._array
        return self._whole

    _array: Array = property(copy_all)  # type: ignore[assignment]

    def __getitem__(self, key: str | int | slice) -> Array:
        index = self._names.index(key) if isinstance(key, str) and key in self._names else key
        if self._whole is not None or type(index) is not int or not 0 <= index < len(self):
            return super().__getitem__(key)
        if index not in self._rows:
            self._rows[index] = read(self._addresses[index], self._n)
        return self._rows[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return Fields, (self._names, self._array)


def lend_fields(use: Callable[..., None], n: int, *sets: tuple[Names, Any]) -> None:
    """Calls use() with Fields for each set of names and addresses. Any that outlive the call are then copied whole."""
    fields = [_LazyFields(names, addresses, n) for names, addresses in sets]
    references = [weakref.ref(each) for each in fields]
    try:
        use(*fields)
    finally:
        del fields
        for reference in references:
            if (kept := reference()) is not None:
                try:
                    kept.copy_all()
                finally:
                    kept._addresses = None  # so that an interrupt leaves nothing that dangles


def write(address: Any, n: int, what: str, values: Any) -> None:
    ready = type(values) is np.ndarray and values.shape == (n,) and values.dtype == float and values.flags.c_contiguous
    ffi.memmove(address, values if ready else assign(np.empty(n), what, values), 8 * n)


def write_fields(names: Names, addresses: Any, n: int, what: str, values: Any, complete: bool = True) -> None:
    for name, value in by_name(names, values, what, complete).items():
        write(addresses[place(names, name)], n, f"{name} of {what}", value)
