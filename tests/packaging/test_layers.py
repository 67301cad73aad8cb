"""The core is built in the layers that doc/architecture.md lists."""
import re

import pytest

from support.installation import TOP

LAYERS = re.findall(r"^\| `(\w+)/` \|", (TOP / "doc/architecture.md").read_text(), re.MULTILINE)


def sources(folder):
    return sorted((TOP / "lib" / folder).rglob("*.[ch]"))


def includes(path):
    return re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE)


def test_the_page_lists_the_folders_that_are_built():
    makefile = (TOP / "Makefile").read_text().replace("\\\n", " ")
    assert LAYERS == re.search(r"^CORE_FOLDERS = (.*)", makefile, re.MULTILINE)[1].split()


def test_a_folder_includes_only_those_before_it():
    for place, layer in enumerate(LAYERS):
        assert sources(layer)
        for path in sources(layer):
            for header in includes(path):
                assert "/" not in header or header.split("/")[0] in LAYERS[:place + 1], f"{path} includes {header}"


def test_no_folder_holds_more_than_a_fifth_of_the_c():
    lines = {folder.name: sum(len(path.read_text().splitlines()) for path in sources(folder.name))
             for folder in (TOP / "lib").iterdir()}
    assert max(lines.values()) <= sum(lines.values()) / 5, lines


def test_the_sweep_names_no_term():
    terms = re.findall(r"TERM\((\w+)\)", (TOP / "lib/terms/list.c").read_text())
    assert {"gravity", "frame", "viscosity", "equilibrium"} < set(terms)
    for path in sources("sweep"):
        assert not re.search("|".join(terms) + "|viscous|shear|reference|terms/", path.read_text(), re.IGNORECASE), path


def test_the_driver_fits_on_a_page_and_names_no_operator():
    operators = re.findall(r"OPERATOR\((\w+)\)", (TOP / "lib/integrator/operators/list.c").read_text())
    assert {"flow", "shift", "stiff_terms"} < set(operators)
    driver = (TOP / "lib/integrator/step.c").read_text()
    assert len(driver.splitlines()) <= 70
    assert not re.search("|".join(operators) + r"|orbit|\bring|split|stage", driver, re.IGNORECASE)


@pytest.mark.parametrize("layer", ["boundary", "sweep", "scheme", "integrator"])
def test_thermodynamics_is_left_to_the_equation_of_state(layer):
    for path in sources(layer):
        assert not re.search(r"gamma|is_gas|is_isothermal|is_inlined|_eos\b|gas\.adiabatic", path.read_text()), path


def test_only_the_schemes_maker_knows_the_papers_folder():
    for layer in set(LAYERS) - {"paper"}:
        for path in sources(layer):
            assert path.name == "scheme.c" or not any(header.startswith("paper/") for header in includes(path)), path


def test_the_workspace_is_the_sweeps_own():
    for path in sources("."):
        assert path.parent.name == "sweep" or not re.search(r"\bccv_work\b|workspace\.h", path.read_text()), path
