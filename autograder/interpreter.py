"""Start another Python on this very copy of the package."""

from __future__ import annotations

import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent

# A course has a copy of the package too, so the working directory stays off the path (-P).
# Importing makes many objects and no garbage, so collection is off until the module turns it on.
_BOOT = (
    "import gc, sys; gc.disable(); sys.path.insert(0, sys.argv.pop(1)); import autograder; "
    "del sys.path[0]; from importlib import import_module; import_module(sys.argv.pop(1)).main()"
)

# Arrays here are tiny, and a thread pool in each process would only cost time and memory.
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def python_command(module: str, *args: str) -> list[str]:
    """The command that calls `main()` of one of our modules."""
    return [sys.executable, "-P", "-c", _BOOT, str(PACKAGE.parent), module, *args]
