"""Can this system confine a worker?"""

from __future__ import annotations

import functools
import sys

from . import landlock, seccomp


@functools.cache
def missing_confinement() -> str:
    """Why student code can't be confined here, or nothing if it can."""
    if sys.platform != "linux":
        return "confinement needs Linux"
    if not (abi := landlock.abi()):
        return "this kernel does not offer Landlock"
    try:
        seccomp.compile_filter(may_fork=False, abi=abi)
    except (ImportError, RuntimeError, OSError):
        return "the system library libseccomp is not installed"
    return ""
