"""A body, as a state has it at one time."""

from dataclasses import dataclass

import numpy as np

from ._errors import Error
from ._fields import Array


@dataclass(frozen=True, eq=False)
class Body:
    """A copy of a body, which State.body() makes. Vectors are Cartesian, and in the mesh's frame."""

    gm: float
    """Its mass times the gravitational constant, once it has grown."""
    position: Array
    velocity: Array
    force: Array | None
    """Of the gas on it, as it feels that or would. A file does not hold it."""
    softening: float
    growth_time: float
    feels_gas: bool
    softening_radius: float
    """Where the softening holds, or 0 if it does everywhere."""
    flaring_index: float
    hill_taper: float

    @property
    def torque(self) -> float:
        """The torque of the gas on it, about the Z axis."""
        if self.force is None:
            raise Error("a file does not hold the force on a body; read it into a state")
        return float(np.cross(self.position, self.force)[2])
