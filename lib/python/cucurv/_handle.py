"""What all objects with a C handle share: its lifetime, and calls on it."""

import threading
from typing import Any, NamedTuple, NoReturn

from ._callbacks import Callback, caller, watch_compiled_functions
from ._errors import Error
from ._library import ffi, from_choice, from_text, last_error, lib


class _Call:
    """A call that is under way on a scheme."""

    def __init__(self) -> None:
        self.thread = threading.get_ident()
        self.in_hook = False


class Turn:
    """Keeps a scheme, with its states and integrators, to one call at a time, as the released GIL cannot.

    It refuses rather than waits, since a callback in one of OpenMP's threads would wait for ever. It has no lock, which
    Ctrl-C could leave held.
    """

    def __init__(self) -> None:
        self._calls: list[_Call] = []

    def run(self, function: Any, *arguments: Any) -> int:
        call = _Call()
        try:
            self._calls.append(call)
            calls = self._calls.copy()
            if calls[0].thread != call.thread:
                raise Error("another thread is using this scheme; give each thread its own")
            if not all(each.in_hook for each in calls if each.thread == call.thread and each is not call):
                raise Error("a callback cannot use the scheme that calls it; do that in a hook")
            return int(function(*arguments))
        finally:
            self._calls.remove(call)

    def lend(self, hook: Any, *arguments: Any) -> Any:
        """Lets a hook, which runs between steps in the calling thread, use the scheme."""
        call = [each for each in self._calls.copy() if each.thread == threading.get_ident()][-1]
        try:
            call.in_hook = True
            return hook(*arguments)
        finally:
            call.in_hook = False
            watch_compiled_functions()


class Place(NamedTuple):
    """What a setter sets, in place of what was there: a setting, or those parts of it whose bits are set."""

    setting: str
    parts: int = 1


class Handle:
    """Owns a C handle, and keeps alive all that the handle can reach: other handles, and callbacks."""

    __slots__ = ("_c", "_kept", "_places", "_turn", "__weakref__")

    def __init__(self, *kept: "Handle | Callback", turn: Turn | None = None) -> None:
        self._kept = list(kept)
        self._places: dict[Callback, Place] = {}
        self._turn = turn

    def _create(self, kind: str, function: Any, *arguments: Any) -> None:
        result = ffi.new(f"cucurv_{kind} **")
        self._run(function, *arguments, result)
        self._c = ffi.gc(result[0], getattr(lib, f"cucurv_{kind}_destroy"))

    def _raised_elsewhere(self) -> list[BaseException]:
        """Takes the exceptions that callbacks raised in OpenMP's threads."""
        return [error for kept in self._kept.copy() for error in kept._raised_elsewhere()]

    def _run(self, function: Any, *arguments: Any) -> int:
        """Calls C without the GIL. Raises a callback's own exception, or else the library's error."""
        watch_compiled_functions()
        outer = vars(caller).get("raised")
        raised = caller.raised = []
        try:
            status = self._turn.run(function, *arguments) if self._turn else int(function(*arguments))
        finally:
            if outer is None:
                del caller.raised
            else:
                caller.raised = outer
        failed = status not in (lib.CUCURV_OK, lib.CUCURV_STOPPED)
        if failed:
            raised += self._raised_elsewhere()
        if raised:
            raise raised[0]
        if failed:
            raise last_error(status)
        return status

    def _call(self, function: Any, *arguments: Any) -> int:
        return self._run(function, self._c, *arguments)

    def _install(self, function: Any, callback: Callback, *arguments: Any, place: Place | None = None) -> None:
        """Hands a callback to C, after the other arguments."""
        self._change(place, function, *arguments, *callback.arguments, callback=callback)

    def _change(self, place: Place | None, function: Any, *arguments: Any, callback: Callback | None = None) -> None:
        """Calls a setter, and lets go of the callbacks that C then has no more, or has refused.

        A callback is kept before C gets it, and let go after C has, so that no interrupt can leave C with one that is
        freed. The places change within the turn, in the order of C's own. Destructors run after it.
        """
        unused: list[Callback] = []

        def change() -> int:
            new = [callback] if callback else []
            self._kept += new
            status = int(function(self._c, *arguments))
            if status:
                unused.extend(new)
            elif place:
                unused.extend(self._vacate(place))
                self._places.update(dict.fromkeys(new, place))
            return status

        try:
            self._run(change)
        finally:
            for each in unused:
                self._kept.remove(each)

    def _vacate(self, place: Place) -> list[Callback]:
        """Takes a place from the callbacks that had it, and returns those that are left with none."""
        left = {callback: Place(setting, parts & ~place.parts if setting == place.setting else parts)
                for callback, (setting, parts) in self._places.items()}
        self._places = {callback: rest for callback, rest in left.items() if rest.parts}
        return [callback for callback, rest in left.items() if not rest.parts]

    def _compute(self, function: Any, *arguments: Any) -> float:
        result = ffi.new("double *")
        self._call(function, *arguments, result)
        return float(result[0])

    def _get(self, function: Any, *arguments: Any) -> Any:
        """Calls a plain getter of one value. It needs no turn, so a callback or another thread may watch a run."""
        result = ffi.new(ffi.typeof(function).args[-1])
        if status := function(self._c, *arguments, result):
            raise last_error(status)
        return result[0]

    def _get_choice(self, enumeration: str, function: Any, *arguments: Any) -> str:
        return from_choice(enumeration, self._get(function, *arguments))

    def _list_settings(self, function: Any) -> dict[str, str]:
        found: dict[str, str] = {}
        callback = Callback(setting=lambda name, value: found.update({from_text(name): from_text(value)}))
        self._call(function, *callback.arguments)
        return found

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled; build another, or use a checkpoint")


def require(what: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{what} must be a cucurv.{kind.__name__}, not {value!r}")
