"""Runge-Kutta methods, and the run between steps."""

import math
from collections.abc import Callable
from typing import Any

from ._callbacks import Callback, require_function
from ._errors import Error, ShorterStep
from ._handle import Handle, require
from ._library import ffi, lib, to_choice
from ._progress import progress_bar
from ._scheme import Scheme
from ._state import State

Hook = Callable[[State, float], object]


class _BetweenSteps:
    """The C hook. It enters Python after every step, which is what lets Ctrl-C through."""

    def __init__(self) -> None:
        self.action: Callable[[float], bool] | None = None

    def __call__(self, _state: Any, dt: float) -> int:
        try:
            return int(self.action is not None and self.action(dt))
        except ShorterStep as error:
            raise Error("a hook cannot ask for a shorter step, as the step is already made") from error


class Integrator(Handle):
    """Steps the states of a scheme. It carries nothing from one step to the next."""

    __slots__ = ("_scheme", "_between")

    def __init__(self, scheme: Scheme, *, method: str = "ssprk3", cfl: float | None = None, min_step: float = 0,
                 ring_averaging: bool = False, orbital_advection: bool = False) -> None:
        """The method is "euler", "ssprk2", "ssprk3", "ssprk43" or "ssprk104". The other options are properties too."""
        require("scheme", scheme, Scheme)
        super().__init__(scheme, turn=scheme._turn)
        self._scheme, self._between = scheme, _BetweenSteps()
        self._create("integrator", lib.cucurv_integrator_create, scheme._c, to_choice("method", method))
        self._install(lib.cucurv_integrator_set_hook, Callback(hook=self._between))
        self.min_step, self.ring_averaging, self.orbital_advection = min_step, ring_averaging, orbital_advection
        if cfl is not None:
            self.cfl = cfl

    @property
    def scheme(self) -> Scheme:
        """The scheme."""
        return self._scheme

    @property
    def method(self) -> str:
        """The method of time integration."""
        return self._get_choice("method", lib.cucurv_integrator_get_method)

    @property
    def cfl(self) -> float:
        """The Courant number of each forward Euler stage."""
        return float(self._get(lib.cucurv_integrator_get_cfl))

    @cfl.setter
    def cfl(self, cfl: float) -> None:
        self._call(lib.cucurv_integrator_set_cfl, cfl)

    @property
    def min_step(self) -> float:
        """It is an error for the flow to need a step below this."""
        return float(self._get(lib.cucurv_integrator_get_min_step))

    @min_step.setter
    def min_step(self, dt: float) -> None:
        self._call(lib.cucurv_integrator_set_min_step, dt)

    @property
    def ring_averaging(self) -> bool:
        """Whether the narrow cells round an origin or pole are averaged, so that they do not limit the step."""
        return bool(self._get(lib.cucurv_integrator_get_ring_averaging))

    @ring_averaging.setter
    def ring_averaging(self, on: bool) -> None:
        self._call(lib.cucurv_integrator_set_ring_averaging, bool(on))

    @property
    def orbital_advection(self) -> bool:
        """Whether each ring is shifted at its mean velocity (FARGO), so that only departures limit the step."""
        return bool(self._get(lib.cucurv_integrator_get_orbital_advection))

    @orbital_advection.setter
    def orbital_advection(self, on: bool) -> None:
        self._call(lib.cucurv_integrator_set_orbital_advection, bool(on))

    def limiting_cell(self) -> tuple[int, int]:
        """Returns the index (i, j), in the whole mesh, of the cell that limited the last step."""
        cell = ffi.new("size_t[2]")
        self._call(lib.cucurv_integrator_get_limiting_cell, cell)
        return cell[0], cell[1]

    def step(self, state: State, *, max_step: float = math.inf) -> float:
        """Makes one step, and returns its size. A step that cannot be made leaves the state as it was."""
        require("state", state, State)
        self._scheme._warn_of_other_settings()
        self._scheme._warn_of_imbalance()
        state._prepare_steps(many=False)
        dt = self._compute(lib.cucurv_integrator_step, state._c, max_step)
        state._warn_of_other_integrator()
        return dt

    def advance(self, state: State, end_time: float, *, hook: Hook | None = None, progress: bool = False) -> bool:
        """Steps until `end_time`, and lands on it exactly. Returns False if the hook ended the run.

        hook(state, dt) is called after each step. It may read and change the state, and returns True to end the run.
        After any exception, Ctrl-C included, the state is that of the last good step, and the run can go on.
        """
        require("state", state, State)
        if hook is not None:
            require_function("hook", hook)
        self._scheme._warn_of_other_settings()
        self._scheme._warn_of_imbalance()
        state._prepare_steps(many=True)
        with progress_bar(state.time, end_time, progress) as show:
            def after_step(dt: float) -> bool:
                show(state.time)
                if state._former_integrator:
                    self._scheme._turn.lend(state._warn_of_other_integrator)
                return hook is not None and bool(self._scheme._turn.lend(hook, state, dt))
            return bool(self._run(self._advance_with, after_step, state, end_time) == lib.CUCURV_OK)

    def _advance_with(self, action: Callable[[float], bool], state: State, end_time: float) -> Any:
        outer, self._between.action = self._between.action, action
        try:
            return lib.cucurv_integrator_advance(self._c, state._c, end_time)
        finally:
            self._between.action = outer

    def __repr__(self) -> str:
        return f"<cucurv.Integrator {self.method}, cfl = {self.cfl}>"
