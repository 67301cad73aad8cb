"""A variable may have the name of any argument or method."""
import math

import pytest
from numpy.testing import assert_allclose

import cucurv


@pytest.mark.parametrize("name", ["rate", "self", "values", "fields", "targets", "name", "keys", "_asdict", "label",
                                  "temperature", "time", "lambda", "C II"])
def test_a_tracer_of_any_name_is_set_relaxed_and_read(box, tmp_path, name):
    state = box(cucurv.Physics.euler(1.4, tracers=[name]))
    state.set_conserved(**{name: 0.1})
    state.set_primitive(**{name: 0.25})
    state.scheme.add_relaxation(3, **{name: 0.75})
    state.scheme.add_source(lambda time, x1, x2, primitive, conserved: {name: 0 * primitive[name]})
    cucurv.Integrator(state.scheme).advance(state, 0.1)
    exact = 0.75 - 0.5 * math.exp(-0.3)
    assert_allclose(dict(**state.primitive)[name], exact, rtol=1e-13)
    assert_allclose([state.totals()[name], state.budget()[name] + 0.25, *state.extrema()[name]], exact, rtol=1e-13)
    state.append_vtk(tmp_path / "run.pvd")


@pytest.mark.parametrize("tracers", [[], ["rate"]])
def test_the_rate_may_be_a_keyword(box, tracers):
    state = box(cucurv.Physics.euler(1.4, tracers=tracers))
    with pytest.raises(TypeError, match="needs a rate"):
        state.scheme.add_relaxation(density=2)
    state.scheme.add_relaxation(rate=3, density=2)
    cucurv.Integrator(state.scheme).advance(state, 0.1)
    assert_allclose(state.primitive["density"], 2 - math.exp(-0.3), rtol=1e-13)
    assert not state.primitive[4:].any()
