"""The parts that doc/architecture.md adds, each by one file and at most one line of a list, work."""
import subprocess

import pytest

from support.installation import BUILD, CC, TOP
from support.pages import blocks

FLAGS = ["-std=c11", "-D_DEFAULT_SOURCE", "-O1", "-Wall", "-Wextra", "-Werror", f"-I{TOP}/lib", f"-I{TOP}/include"]


def shown(name):
    return next(block.code for block in blocks(TOP / "doc/architecture.md") if name in block.code)


def with_line(path, before, added):
    text = (TOP / path).read_text()
    assert before in text
    return text.replace(before, f"{added} {before}")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doors")
    files = {"drag.c": shown("ccv_drag_term"), "mixing.c": shown("ccv_mixing_operator"),
             "polytrope.c": shown("POLYTROPE"),
             "terms.c": with_line("lib/terms/list.c", "TERM(viscosity)", "TERM(drag)"),
             "operators.c": with_line("lib/integrator/operators/list.c", "OPERATOR(flow)", "OPERATOR(mixing)")}
    for name, code in files.items():
        (folder / name).write_text(code)
    openmp = ["-fopenmp"] * ("GOMP_" in (symbols := subprocess.check_output(["nm", BUILD / "libcucurv.a"], text=True))
                             or "__kmpc" in symbols)
    subprocess.run([*CC, *FLAGS, *files, TOP / "tests/packaging/doors/host.c", BUILD / "libcucurv.a", *openmp, "-lm",
                    "-o", "host"], cwd=folder, check=True)
    return lambda *arguments: float(subprocess.check_output([folder / "host", *map(str, arguments)], text=True))


def test_the_drag_slows_gas_exponentially(program):
    assert program("drag") < 1e-6


def test_mixing_damps_a_contact_exponentially(program):
    assert program("mixing") < 1e-13


def test_sound_in_a_polytrope_has_its_speed(program):
    assert program("sound") < 1e-3


@pytest.mark.parametrize("flux", range(3))
@pytest.mark.parametrize("reconstruction", range(3))
@pytest.mark.parametrize("gas", ["isothermal", "ideal"])
def test_an_equation_of_state_by_lines_gives_what_the_inlined_one_does(program, gas, reconstruction, flux):
    assert program(gas, reconstruction, flux) < 1e-9
