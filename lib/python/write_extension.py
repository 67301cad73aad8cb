"""Writes the C source of the extension module cucurv._native: write_extension.py OUTPUT.c HEADER..."""

import sys
from collections.abc import Iterator
from pathlib import Path

import cffi

import c_api

# Numba, ctypes and cffi hand an exception in a callback to sys.unraisablehook, and return to C as if all were well. So
# C calls a compiled function through a guard, whose result that hook can overrule. See cucurv/_compiled.py.
GUARD_TYPES = """
struct guard { void (*function[2])(void); void *user; };
struct guarded_call { void *user; int verdict; };
"""
GUARD_SUPPORT = """
static _Thread_local struct guarded_call *guarded_call;
static struct guarded_call *current_guarded_call(void) { return guarded_call; }
"""
GUARD = """
static int guard_{name}_{place}({parameters}) {{
  const struct guard *guard = user;
  struct guarded_call call = {{guard->user, 0}}, **current = &guarded_call, *outer = *current;
  *current = &call;
  int result = (({name})guard->function[{place}])(call.user, {arguments});
  *current = outer;
  return call.verdict ? call.verdict : result;
}}
"""


def _parameters(function: c_api.Function) -> str:
    return ", ".join(parameter.type for parameter in function.parameters) or "void"


def _entry_points(api: c_api.Api) -> list[tuple[c_api.Function, int]]:
    """Lists the callbacks. Those of one call share a user pointer, so each has its place. Python needs no release."""
    types = {callback.name: callback for callback in api.callbacks if callback.name != "cucurv_release_fn"}
    entries = {(name, place) for function in api.functions
               for place, name in enumerate(each.type for each in function.parameters if each.type in types)}
    return [(types[name], place) for name, place in sorted(entries)]


def _guard(callback: c_api.Function, place: int) -> str:
    return GUARD.format(name=callback.name, place=place,
                        parameters=", ".join(f"{each.type} {each.name}" for each in callback.parameters),
                        arguments=", ".join(each.name for each in callback.parameters[1:]))


def _declarations(api: c_api.Api) -> Iterator[str]:
    for name, members in api.enumerations.items():
        yield f"enum {name} {{{', '.join(f'{member} = {value}' for member, value in members.items())}}};"
    yield from (f"typedef struct {name} {name};" for name in api.handles)
    yield from (f"typedef {each.result} (*{each.name})({_parameters(each)});" for each in api.callbacks)
    yield from (f"{each.result} {each.name}({_parameters(each)});" for each in api.functions)
    yield GUARD_TYPES
    yield "struct guarded_call *current_guarded_call(void);"
    for callback, place in _entry_points(api):
        yield f'extern "Python" int python_{callback.name}_{place}({_parameters(callback)});'
        yield f"static const {callback.name} guard_{callback.name}_{place};"


def main(output: Path, headers: list[Path]) -> None:
    api, builder = c_api.read(headers), cffi.FFI()
    builder.cdef("\n".join(_declarations(api)))
    includes = [f"#include <cucurv/{header.name}>\n" for header in headers]
    guards = [_guard(callback, place) for callback, place in _entry_points(api)]
    builder.set_source("cucurv._native", "".join([*includes, GUARD_TYPES, GUARD_SUPPORT, *guards]))
    output.unlink(missing_ok=True)  # cffi leaves an equal file untouched, and make would then run this every time
    builder.emit_c_code(str(output))


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
