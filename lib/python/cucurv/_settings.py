"""The warning of settings that differ from a checkpoint's."""

import warnings
from collections.abc import Mapping
from typing import Any


def split(settings: Mapping[str, Any]) -> tuple[dict[str, str], dict[str, str]]:
    """Returns the scheme's settings, and the integrator's."""
    of_integrator = {name: str(value) for name, value in settings.items() if name.startswith("integrator.")}
    return {name: str(value) for name, value in settings.items() if name not in of_integrator}, of_integrator


def compare(former: Mapping[str, str], present: Mapping[str, str]) -> dict[str, str]:
    """Returns the differences, in the words of cucurv_state_compare_hdf5()."""
    shown = {name: [f'"{each[name]}"' if name in each else "not set" for each in (former, present)]
             for name in sorted({*former, *present})}
    return {name: f"{there} in the file, and {here} here" for name, (there, here) in shown.items() if there != here}


def warn(differences: Mapping[str, Any], stacklevel: int) -> None:
    if differences:
        lines = "".join(f"\n  {name} is {values}" for name, values in differences.items())
        warnings.warn(f"the run has other settings than its checkpoint:{lines}", RuntimeWarning, stacklevel + 1)
