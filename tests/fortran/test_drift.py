"""The committed modules are what the headers generate."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


def generate(top, folder):
    folder.mkdir()
    return subprocess.run([sys.executable, "-B", top / "lib/fortran/write_modules.py", folder], capture_output=True,
                          text=True, env={**os.environ, "PYTHONPATH": str(top / "lib/python")})


def drifted(top, folder):
    result = generate(top, folder)
    assert result.returncode == 0, result.stderr
    new, old = ({path.name: path.read_text() for path in each.glob("*.f90")} for each in (folder, top / "lib/fortran"))
    return [name for name in sorted({*new, *old}) if new.get(name) != old.get(name)]


def copy_with_declaration(top, declaration):
    for folder in ("include", "lib/fortran", "lib/python"):
        shutil.copytree(TOP / folder, top / folder)
    with open(top / "include/cucurv/mesh.h", "a") as header:
        header.write(declaration)


def test_the_modules_follow_the_headers(tmp_path):
    assert drifted(TOP, tmp_path / "new") == [], "run `make fortran-module`, and commit the result"


def test_a_new_function_is_seen_as_drift(tmp_path):
    copy_with_declaration(tmp_path, "CUCURV_API int cucurv_mesh_refine(cucurv_mesh *mesh, int levels);")
    assert "cucurv.f90" in drifted(tmp_path, tmp_path / "new")


def test_a_result_of_unknown_rank_is_not_guessed_at(tmp_path):
    copy_with_declaration(tmp_path, "CUCURV_API int cucurv_mesh_get_areas(cucurv_mesh *mesh, double *areas);")
    result = generate(tmp_path, tmp_path / "new")
    assert result.returncode != 0 and "add 'areas' to" in result.stderr


def test_a_declaration_that_cannot_be_bound_is_not_left_out(tmp_path):
    copy_with_declaration(tmp_path, "struct cucurv_pair { double a, b; };")
    result = generate(tmp_path, tmp_path / "new")
    assert result.returncode != 0 and "cannot bind the declaration 'struct cucurv_pair" in result.stderr
