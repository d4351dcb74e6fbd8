"""The stubs match the compiled module. mypy's stubtest cannot read nanobind's functions."""

import ast
import inspect
import re
from pathlib import Path

from vecgame import _core


def in_stubs(scope):
    """Each name, with its members, its number of arguments, or None for a value."""
    names = {}
    for node in scope.body:
        if isinstance(node, ast.ClassDef):
            names[node.name] = in_stubs(node)
        elif isinstance(node, ast.FunctionDef):
            arguments = len(node.args.posonlyargs + node.args.args)
            names[node.name] = None if node.decorator_list else arguments
        elif isinstance(node, ast.AnnAssign) and node.value is None:
            names[node.target.id] = None
    return names


def in_module(scope):
    names = {}
    for name, member in vars(scope).items():
        if inspect.isclass(member):
            names[name] = in_module(member)
        elif hasattr(member, "__nb_signature__"):
            signature = member.__nb_signature__[0][0]
            names[name] = len(re.findall(r"\b(?:self\b|arg\d*: )", signature))
        elif not name.startswith("_"):
            names[name] = None
    return names


def test_stubs_have_every_name_and_argument_of_the_module():
    stubs = ast.parse(Path(_core.__file__).with_name("_core.pyi").read_text())
    assert in_stubs(stubs) == in_module(_core)
