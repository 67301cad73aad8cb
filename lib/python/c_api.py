"""Reads the public C headers, from which the Python extension and the Fortran modules are both generated."""

import re
from dataclasses import dataclass
from pathlib import Path

from pycparser import CParser, c_ast
from pycparser.c_generator import CGenerator

TOP = Path(__file__).resolve().parents[2]
HEADERS = TOP / "include" / "cucurv"

# pycparser reads C that has been through the preprocessor. These are the types of other libraries' headers.
_FOREIGN_TYPES = "typedef int size_t, ptrdiff_t, int64_t, MPI_Comm, MPI_Fint;"
_COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.DOTALL)
_DIRECTIVE = re.compile(r"^#ifdef __cplusplus$(?s:.*?)^#endif$|^#.*", re.MULTILINE)
_INCLUDE = re.compile(r"^#include <cucurv/(.+)>", re.MULTILINE)
_MACRO = re.compile(r"^#define (CUCURV_\w+) +(\d+) *$", re.MULTILINE)


@dataclass(frozen=True)
class Parameter:
    """A parameter. Its type is spelled as in "const double *", and `length` is that of a fixed array, or 0."""

    type: str
    name: str
    length: int


@dataclass(frozen=True)
class Function:
    """An exported function, or the type of a callback."""

    result: str
    name: str
    parameters: tuple[Parameter, ...]


@dataclass(frozen=True)
class Api:
    """What some headers declare, in their own order."""

    macros: dict[str, int]
    enumerations: dict[str, dict[str, int]]
    handles: list[str]
    callbacks: list[Function]
    functions: list[Function]


def _source(node: c_ast.Node) -> str:
    return CGenerator().visit(node)


def _spelling(kind: c_ast.Node) -> str:
    """Spells a type. An array is the pointer that it decays to."""
    match kind:
        case c_ast.TypeDecl(type=c_ast.IdentifierType()):
            return " ".join([*kind.quals, *kind.type.names])
        case c_ast.PtrDecl() | c_ast.ArrayDecl():
            target = _spelling(kind.type)
            return target + ("*" if target.endswith("*") else " *") + " ".join(getattr(kind, "quals", []))
    raise ValueError(f"cannot bind the type '{_source(kind)}'")


def _parameter(node: c_ast.Node) -> Parameter:
    if not isinstance(node, c_ast.Decl):
        raise ValueError(f"cannot bind the parameter '{_source(node)}'")
    length = int(_source(node.type.dim)) if isinstance(node.type, c_ast.ArrayDecl) else 0
    return Parameter(_spelling(node.type), node.name, length)


def _function(name: str, kind: c_ast.FuncDecl) -> Function:
    parameters = [] if _source(kind.args) == "void" else kind.args.params
    return Function(_spelling(kind.type), name, tuple(map(_parameter, parameters)))


def _declare(api: Api, node: c_ast.Node) -> None:
    match node:
        case c_ast.Decl(storage=["extern"], type=c_ast.FuncDecl()):
            api.functions.append(_function(node.name, node.type))
        case c_ast.Typedef(type=c_ast.PtrDecl(type=c_ast.FuncDecl())):
            api.callbacks.append(_function(node.name, node.type.type))
        case c_ast.Typedef(type=c_ast.TypeDecl(type=c_ast.Struct(name=node.name, decls=None))):
            api.handles.append(node.name)
        case c_ast.Decl(name=None, type=c_ast.Enum()):
            api.enumerations[node.type.name] = {each.name: int(_source(each.value)) for each in node.type.values}
        case _:
            raise ValueError(f"cannot bind the declaration '{_source(node)}'")


def _without_comments(header: Path) -> str:
    return _COMMENT.sub("", header.read_text(encoding="utf-8"))


def _included(header: Path) -> list[Path]:
    return [HEADERS / name for name in _INCLUDE.findall(_without_comments(header))]


def _preprocessed(header: Path) -> str:
    """Returns a header's declarations, marked with its name. Only those that are exported are `extern`."""
    return f'#line 1 "{header.name}"\n' + _DIRECTIVE.sub("", _without_comments(header)).replace("CUCURV_API", "extern")


def _in_order_of_need(headers: list[Path]) -> list[Path]:
    """Lists headers with those that they include, each after all that it needs."""
    needed = [each for header in headers for each in [*_in_order_of_need(_included(header)), header.resolve()]]
    return list(dict.fromkeys(needed))


def read(headers: list[Path]) -> Api:
    """Parses headers. A declaration of an unknown form is an error, so that none is left out unseen."""
    api = Api({}, {}, [], [], [])
    unit = CParser().parse("\n".join([_FOREIGN_TYPES, *map(_preprocessed, _in_order_of_need(headers))]))
    for header in sorted(headers):
        api.macros.update((name, int(value)) for name, value in _MACRO.findall(_without_comments(header)))
        for node in unit.ext:
            if node.coord.file == header.name:
                _declare(api, node)
    return api


def core_headers() -> list[Path]:
    """Returns the headers that cucurv.h includes."""
    return _included(HEADERS.parent / "cucurv.h")
