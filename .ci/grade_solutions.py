"""Grade the reference solutions with stock `nbgrader autograde`, in a new course."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from autograder.course import Course
from autograder.results import load_result


def main() -> None:
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "course")
        subprocess.run(["autograder", "init", root], check=True)
        course = Course.open(root)
        shutil.copytree(course.solutions, course.submitted / "reference")
        for command in (["autograde", "*"], ["export"]):
            subprocess.run(["nbgrader", *command, "--log-level=WARN"], cwd=root, check=True)
        with (root / "grades.csv").open(newline="", encoding="utf-8") as file:
            scores = {row["assignment"]: row["score"] for row in csv.DictReader(file)}
        for name in course.assignments:
            result = load_result(course, "reference", name)
            if result is None or float(scores.get(name) or 0) != result.max_score:
                sys.exit(f"The solution of {name} scored {scores.get(name)!r}: {result}")
            print(f"{name}: {result.max_score:g} of {result.max_score:g}")


if __name__ == "__main__":
    main()
