"""Spare our commands the three seconds that importing nbgrader spends on what they never use."""

from __future__ import annotations

import gc
import importlib
import importlib.util
import sys

# New objects between collections. At Python's 700, a fifth of importing goes on finding no garbage.
COLLECT_AFTER = 50_000


def trim_imports() -> None:
    """Call this before nbgrader is imported, in a process that will not serve web pages."""
    gc.set_threshold(COLLECT_AFTER)
    # jsonschema would load these to check addresses and durations, which no notebook has.
    for module in ("rfc3987_syntax", "rfc3986_validator", "isoduration"):
        sys.modules.setdefault(module, None)  # type: ignore[arg-type]
    # The package's own `__init__` does nothing but load its Jupyter server extensions.
    if "nbgrader" not in sys.modules and (spec := importlib.util.find_spec("nbgrader")):
        package = sys.modules["nbgrader"] = importlib.util.module_from_spec(spec)
        vars(package)["__version__"] = importlib.import_module("nbgrader._version").__version__
