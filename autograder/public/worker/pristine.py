"""Keep what a notebook does to built-ins and assertion helpers from deciding its marks."""

from __future__ import annotations

import ast
import builtins
import sys
from collections.abc import Collection, Sequence
from types import FunctionType, ModuleType
from typing import Any

_ASSERTION_MODULES = ("math", "numpy", "numpy.testing", "pytest", "nose.tools")


class Pristine:
    """`asked_for` are built-in names that the assignment itself has students define."""

    def __init__(self, namespace: dict[str, Any], asked_for: Collection[str]) -> None:
        self._namespace = namespace
        self._builtins = dict(vars(builtins))
        self._names = {n for n in self._builtins if not n.startswith("_")} - set(asked_for)
        self._modules: dict[ModuleType, dict[str, Any]] = {}
        self._helpers: dict[str, Any] = {}
        self._shadows: dict[str, Any] = {}
        self._note_modules()

    def restore_builtins(self) -> None:
        builtins.__dict__.update(self._builtins)

    def after_instructors_cell(self, before: dict[str, Any]) -> None:
        """Remember the functions and modules that it brought."""
        self._note_modules()
        for name, value in self._namespace.items():
            if before.get(name) is not value:
                self._helpers.pop(name, None)
                if callable(value) or isinstance(value, ModuleType):
                    self._helpers[name] = value
                self._names.discard(name)

    def after_answer_cell(self) -> None:
        """Built-in names that the student has redefined by now belong to the answer."""
        self._shadows = {n: v for n, v in self._namespace.items() if n in self._names}

    def drop_later_shadows(self) -> None:
        """Undo the likes of `min = search(f, 0, 1)` in scratch work below the answers."""
        for name in self._names:
            self._namespace.pop(name, None)
        self._namespace.update(self._shadows)

    def protect(self, test: Sequence[ast.stmt], answers: Collection[str]) -> None:
        """Point a test cell at the real built-ins and helpers, if the student replaced any.

        The student's own functions go on seeing the student's definitions.
        """
        for module, contents in self._modules.items():
            vars(module).update(contents)
        helpers = {name: value for name, value in self._helpers.items() if name not in answers}
        real = {name: self._builtins[name] for name in self._names} | helpers
        if all(self._namespace.get(name, value) is value for name, value in real.items()):
            return
        scope = self._namespace | real
        for name, helper in helpers.items():
            if isinstance(helper, FunctionType) and helper.__globals__ is self._namespace:
                scope[name] = real[name] = _rehomed(helper, scope)
        nodes = [node for statement in test for node in ast.walk(statement)]
        for node in nodes:
            if not isinstance(getattr(node, "ctx", None), ast.Load):  # the test binds it itself
                for field in ("id", "name", "asname", "arg"):
                    real.pop(getattr(node, field, ""), None)
        for node in nodes:
            if isinstance(node, ast.Name) and node.id in real:
                self._namespace[f"_real_{node.id}"] = real[node.id]
                node.id = f"_real_{node.id}"

    def _note_modules(self) -> None:
        for name in _ASSERTION_MODULES:
            if (module := sys.modules.get(name)) and module not in self._modules:
                self._modules[module] = dict(vars(module))


def _rehomed(function: FunctionType, scope: dict[str, Any]) -> FunctionType:
    copy = FunctionType(
        function.__code__, scope, function.__name__, function.__defaults__, function.__closure__
    )
    copy.__kwdefaults__ = function.__kwdefaults__
    copy.__dict__ = function.__dict__
    return copy
