"""Spare our commands the three seconds that importing nbgrader spends on what they never use."""

from __future__ import annotations

import importlib
import importlib.util
import sys


def trim_imports() -> None:
    """Call this before nbgrader is imported, in a process that will not serve web pages."""
    # jsonschema would compile this grammar to check IRIs, which no notebook's schema has.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    # The package's own `__init__` does nothing but load its Jupyter server extensions.
    if "nbgrader" not in sys.modules and (spec := importlib.util.find_spec("nbgrader")):
        package = sys.modules["nbgrader"] = importlib.util.module_from_spec(spec)
        vars(package)["__version__"] = importlib.import_module("nbgrader._version").__version__
