"""The judge's handle on its zygote, and on the workers that it forks."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Collection, Mapping
from pathlib import Path

import psutil

from ..interpreter import ONE_THREAD, python_command
from ..public.limits import Limits
from ..public.worker.spawn import SpawnedWorker, cause_of_death, make_scratch
from ..public.worker.watch import Process
from .scratch import ENTRY_BYTES, holds_more_than

# These find Python's libraries and Matplotlib's list of fonts. No other variable is passed on.
_INHERITED = ("HOME", "LD_LIBRARY_PATH", "MPLCONFIGDIR", "PYTHONHOME", "PYTHONPATH", "TMPDIR")
_ENVIRONMENT = {
    "PATH": os.defpath,
    "LANG": "C.UTF-8",
    "PYTHONUTF8": "1",
    "PYTHONHASHSEED": "0",
    "MPLBACKEND": "agg",
    **ONE_THREAD,
}


class Workers:
    """Starts one worker at a time. Student code can't read anything under `private`."""

    def __init__(self, limits: Limits, private: Collection[Path], confined: bool) -> None:
        self._limits = limits
        self._may_fork = limits.processes > 0 or not confined
        if sys.platform == "win32":
            return
        self._control, theirs = socket.socketpair()
        settings = {
            "limits": dataclasses.asdict(limits),
            "private": [str(path) for path in private],
            "confined": confined,
        }
        arguments = (str(theirs.fileno()), json.dumps(settings))
        # In a session of its own it outlives a killed grader just long enough to clear up.
        self._zygote = subprocess.Popen(
            python_command("autograder.confine.zygote", *arguments),
            env={name: os.environ[name] for name in _INHERITED if name in os.environ}
            | _ENVIRONMENT,
            cwd="/",
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
        theirs.close()

    def share_core(self, core: int) -> None:
        """Keep this process and its workers on one core.

        They take turns, once for each evaluation, and waking another core costs more than a turn.
        """
        if sys.platform == "linux":
            for pid in (0, self._zygote.pid):
                with contextlib.suppress(OSError):  # the core has been taken away from us
                    os.sched_setaffinity(pid, {core})

    def launch(self, files: Mapping[str, Path], optimize: bool) -> Process:
        if sys.platform == "win32":
            return SpawnedWorker(files, self._limits)
        return _ForkedWorker(self._control, files, optimize, self._limits, self._may_fork)

    def close(self) -> None:
        if sys.platform != "win32":
            self._control.close()
            self._zygote.wait()


class _ForkedWorker:
    def __init__(
        self,
        control: socket.socket,
        files: Mapping[str, Path],
        optimize: bool,
        limits: Limits,
        may_fork: bool,
    ) -> None:
        self._may_fork = may_fork
        self._control = control
        self._limits = limits
        self._scratch = make_scratch(files)
        given = sum(path.stat().st_size + ENTRY_BYTES for path in files.values())
        self._room = limits.files_mb * 2**20 + given
        self.connection, theirs = socket.socketpair()
        with theirs:
            order = json.dumps({"scratch": str(self._scratch), "optimize": optimize})
            socket.send_fds(control, [order.encode()], [theirs.fileno()])
        self._process = psutil.Process(self._reply())
        self._memory: int | None = None

    def _reply(self) -> int:
        if reply := self._control.recv(64):
            return int(reply)
        raise ConnectionError("the process that starts workers has ended")

    def cpu_seconds(self) -> float:
        with contextlib.suppress(psutil.Error):
            return float(sum(self._process.cpu_times()[:4]))
        return 0.0

    def asleep(self) -> bool:
        with contextlib.suppress(psutil.Error):
            return self._process.status() not in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return True

    def excess(self) -> str | None:
        if holds_more_than(self._scratch, self._room):
            return "files"
        if self._may_fork and self._group_size() > 1 + self._limits.processes:
            return "processes"
        if sys.platform != "linux":  # elsewhere the kernel does not hold it to the limit
            with contextlib.suppress(psutil.Error):
                memory = self._process.memory_info().rss
                self._memory = self._memory or memory
                if memory - self._memory > self._limits.memory_mb * 2**20:
                    return "memory"
        return None

    def _group_size(self) -> int:
        size = 0
        for pid in psutil.pids():
            with contextlib.suppress(OSError):
                size += os.getpgid(pid) == self._process.pid
        return size

    def end(self) -> str:
        self._control.sendall(b".")
        status = self._reply()
        self.connection.close()
        return "files" if status == -signal.SIGXFSZ else cause_of_death(status)
