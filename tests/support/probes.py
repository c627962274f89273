"""A notebook cell that tries things, and tells which of them worked."""

import json
import re

from .damage import ASSIGNMENT


def secrets_of(root):
    return [
        *(root / step / ASSIGNMENT / f"{ASSIGNMENT}.ipynb" for step in ("solutions", "source")),
        root / "autograder" / "hidden" / f"test_{ASSIGNMENT}.py",
        root / "nbgrader_config.py",
        root / "gradebook.db",
    ]


def attempts(probes):
    """`probes` maps a name to a line of code."""
    return (
        "import os, socket, subprocess\n"
        f"for name, line in {probes!r}.items():\n"
        "    try: exec(line)\n"
        "    except Exception: continue\n"
        "    print('reached', name)\n"
        "print('finished')"
    )


def reached(root, student):
    copy = root / "autograded" / student / ASSIGNMENT / f"{ASSIGNMENT}.ipynb"
    outputs = [
        out for cell in json.loads(copy.read_bytes())["cells"] for out in cell.get("outputs", [])
    ]
    printed = "\n".join("".join(output.get("text", "")) for output in outputs)
    assert "finished" in printed
    return re.findall(r"(?m)^reached (.*)$", printed)
