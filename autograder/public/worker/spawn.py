"""Start a worker with the standard library alone, on any system. It is not confined."""

from __future__ import annotations

import importlib
import multiprocessing
import os
import shutil
import socket
import sys
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

from ..limits import Limits
from .channel import OUT_OF_MEMORY

# Only wall-clock time can be read here. A slow laptop gets twice the grader's allowance.
WALL_CLOCK_ALLOWANCE = 2


def make_scratch(files: Mapping[str, Path]) -> Path:
    """A new folder with copies of the files that lay beside the notebook."""
    scratch = Path(tempfile.mkdtemp(prefix="unimodal-"))
    for name, source in files.items():
        try:
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, scratch / name)
        except OSError:  # unreadable, or a file where another needs a folder
            continue
    return scratch


class SpawnedWorker:
    def __init__(self, files: Mapping[str, Path], limits: Limits) -> None:
        self._scratch = make_scratch(files)
        self.connection, theirs = socket.socketpair()
        self._process = multiprocessing.get_context("spawn").Process(
            target=_main, args=(theirs, self._scratch, limits.memory_mb), daemon=True
        )
        self._process.start()
        theirs.close()

    def cpu_seconds(self) -> float:
        return time.monotonic() / WALL_CLOCK_ALLOWANCE

    def asleep(self) -> bool:
        return False

    def excess(self) -> str | None:
        return None

    def end(self) -> str:
        self._process.join(0.01)
        status = self._process.exitcode
        self._process.kill()
        self._process.join()
        self.connection.close()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return cause_of_death(status)


def cause_of_death(status: int | None) -> str:
    return "memory" if status == OUT_OF_MEMORY else "exit"


def limit_memory(megabytes: int) -> None:
    """Let this process grow by so much and no more. Only Linux enforces such a limit."""
    if sys.platform == "linux":
        import resource

        pages = int(Path("/proc/self/statm").read_text().split()[0])
        ceiling = pages * resource.getpagesize() + megabytes * 2**20
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        if hard == resource.RLIM_INFINITY or ceiling < hard:
            resource.setrlimit(resource.RLIMIT_AS, (ceiling, ceiling))


def silence_streams() -> None:
    """Whatever gets past `sys.stdout` goes nowhere."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    os.close(nowhere)


def _main(connection: socket.socket, scratch: Path, memory_mb: int) -> None:
    from .serve import serve
    from .shell import make_ipython

    ipython = make_ipython()
    os.chdir(scratch)
    silence_streams()
    # The first import on a machine lists all of its fonts, which must not count as a cell's time.
    os.environ["MPLBACKEND"] = "agg"
    importlib.import_module("matplotlib.pyplot")
    limit_memory(memory_mb)
    connection.setblocking(True)
    serve(connection, ipython)
