"""The warm process that workers are forked from.

A fork inherits its parent's memory, environment and open files. So this process starts afresh
with a bare environment, and is told nothing but limits and folders: it never holds a check, a
solution or a notebook.
"""

from __future__ import annotations

import contextlib
import functools
import gc
import importlib
import json
import os
import resource
import signal
import socket
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from .. import public
from ..public.limits import Limits
from ..public.worker.serve import serve
from ..public.worker.shell import make_ipython
from ..public.worker.spawn import limit_memory, silence_streams
from . import landlock, seccomp
from .libc import die_with_parent, drop_privileges
from .readable import readable
from .scratch import remove_scratch

OPEN_FILES = 128
# What nearly every notebook imports, and what Python would otherwise load late.
_WARM = (
    *("matplotlib.pyplot", "matplotlib.backends.backend_agg", "numpy.random", "numpy.linalg"),
    *("zipfile", "fractions", "statistics"),
)


class _Zygote:
    def __init__(self, limits: Limits, private: list[Path], confined: bool) -> None:
        self._limits = limits
        self._private = private
        self._abi = landlock.abi() if confined else 0
        for module in _WARM:
            importlib.import_module(module)
        for name in public.__all__:
            getattr(public, name)
        self._ipython = make_ipython()
        if self._abi:
            self._filter = seccomp.compile_filter(limits.processes > 0, self._abi)
        self._rules = functools.lru_cache(maxsize=2)(self._make_rules)
        hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        if self._abi:  # each rule holds a descriptor
            resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
        gc.freeze()  # or each worker's first collection would copy every page
        gc.enable()

    def _make_rules(self, optimize: bool) -> list[landlock.Rule]:
        paths = readable(self._private, self._limits.processes > 0, optimize) if self._abi else ()
        return [landlock.Rule(path, access) for path, access in paths]

    def serve(self, control: socket.socket) -> None:
        """For each request fork a worker, and end it at the next word, or when the judge dies."""
        while True:
            request, descriptors, _, _ = socket.recv_fds(control, 4096, 1)
            if not request:
                return
            order = json.loads(request)
            scratch, rules = Path(order["scratch"]), self._rules(order["optimize"])
            pid = os.fork()
            if pid == 0:
                self._become_worker(descriptors[0], scratch, rules)
            os.close(descriptors[0])
            try:
                control.sendall(str(pid).encode())
                control.recv(1)
            finally:
                status = _end(pid)
                remove_scratch(scratch)
            control.sendall(json.dumps(status).encode())

    def _become_worker(
        self, descriptor: int, scratch: Path, rules: list[landlock.Rule]
    ) -> NoReturn:
        try:
            os.setsid()
            die_with_parent()
            os.chdir(scratch)
            os.environ.update(HOME=str(scratch), TMPDIR=str(scratch))
            tempfile.tempdir = str(scratch)
            limit_memory(self._limits.memory_mb)
            if self._abi:
                drop_privileges()
                landlock.restrict([*rules, landlock.Rule(scratch, landlock.WRITE)], self._abi)
            os.dup2(descriptor, 3)
            os.set_inheritable(3, False)
            os.closerange(4, 2**20)
            connection = socket.socket(fileno=3)
            connection.setblocking(True)
            for kind, limit in (
                (resource.RLIMIT_FSIZE, self._limits.files_mb * 2**20),
                (resource.RLIMIT_NOFILE, OPEN_FILES),
                (resource.RLIMIT_CORE, 0),
            ):
                resource.setrlimit(kind, (limit, limit))
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
            if self._abi:
                seccomp.load_filter(self._filter)
            silence_streams()
            serve(connection, self._ipython)
        except BaseException as error:
            print(f"A worker could not be set up: {error!r}", file=sys.stderr, flush=True)
        finally:
            os._exit(1)


def _end(pid: int) -> int:
    for kill in (os.kill, os.killpg):  # it may not have made its own group yet
        with contextlib.suppress(ProcessLookupError, PermissionError):
            kill(pid, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def main() -> None:
    control = socket.socket(fileno=int(sys.argv[1]))
    settings = json.loads(sys.argv[2])
    del sys.argv[1:]
    private = [Path(path) for path in settings["private"]]
    with contextlib.suppress(ConnectionError):
        _Zygote(Limits(**settings["limits"]), private, settings["confined"]).serve(control)
    os._exit(0)
