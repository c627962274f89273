"""A scratch copy of the course, driven through the real commands."""

import contextlib
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from autograder.cli import main

from .notebooks import ROOT, dumped

_CACHES = shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints")


class ScratchCourse:
    def __init__(self, root):
        self.root = Path(root)
        for part in ("autograder", "source", "assignments", "solutions"):
            shutil.copytree(ROOT / part, self.root / part, ignore=_CACHES)
        for name in ("nbgrader_config.py", "gradebook.db"):
            shutil.copyfile(ROOT / name, self.root / name)

    def configure(self, *lines):
        with (self.root / "nbgrader_config.py").open("a", encoding="utf-8") as settings:
            settings.write("".join(f"\n{line}\n" for line in lines))

    def submit(self, student, assignment, content, name=None):
        """`content` is a notebook as JSON, or text, or bytes."""
        path = self.root / "submitted" / student / assignment / (name or f"{assignment}.ipynb")
        path.parent.mkdir(parents=True, exist_ok=True)
        content = dumped(content) if isinstance(content, dict) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *args, status=0):
        """`autograder ARGS` in this process, which saves importing nbgrader again."""
        with contextlib.chdir(self.root):
            result = CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def grade(self, *args):
        """The rows of `grade --json`, by student. A student should have one assignment."""
        rows = json.loads(self.run("grade", "--json", *args).stdout)
        return {row["student"]: row for row in rows}

    def start(self, program, *args, **options):
        """`autograder` or `nbgrader` in a process of its own."""
        scripts = Path(sys.executable).parent
        environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        command = [scripts / program, *map(str, args)]
        return subprocess.Popen(command, cwd=self.root, **{"env": environment, **pipes, **options})

    def nbgrader(self, *args, status=0):
        """What stock `nbgrader ARGS` printed."""
        process = self.start("nbgrader", *args)
        output = process.communicate()[0]
        assert process.returncode == status, output
        return output

    def page(self, student, assignment):
        """The feedback on an assignment of one notebook."""
        path = self.root / "feedback" / student / assignment / f"{assignment}.html"
        return path.read_text("utf-8")

    def sql(self, query, *values):
        with contextlib.closing(sqlite3.connect(self.root / "gradebook.db")) as db, db:
            return db.execute(query, values).fetchall()
