"""Commands that make a course: `init`, `build` and `demo`."""

from __future__ import annotations

import contextlib
import os
import tempfile
from pathlib import Path

import click

from ..errors import CourseError


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
def init(directory: Path) -> None:
    """Write a complete new course, with a fresh seed."""
    from ..authoring.build import build as build_course
    from ..authoring.init import copy_course

    course = copy_course(directory)
    build_course(course)
    click.echo(f"A course of {len(course.assignments)} assignments is ready in {directory}.")
    click.echo(f"Start with {directory / 'docs' / 'instructor.md'}.")


@click.command()
@click.option("--check", is_flag=True, help="Change nothing; fail if anything is stale.")
def build(check: bool) -> None:
    """Make assignments/, solutions/ and the gradebook from source/."""
    from ..course import Course

    course = Course.open()
    from ..authoring.build import build as build_course

    stale = [os.path.relpath(path) for path in build_course(course, check)]
    if check and stale:
        raise CourseError(f"Out of date: {', '.join(stale)}. Run `autograder build`.")
    removed = [path for path in stale if not Path(path).exists()]
    for path in removed:
        click.echo(f"Removed {path}")
    written = f"Files written: {len(stale) - len(removed)}. " if stale else ""
    click.echo(f"{written}All {len(course.assignments)} assignments are up to date.")


@click.command()
@click.pass_context
def demo(context: click.Context) -> None:
    """Run a term for a made-up class, in a scratch course."""
    from ..authoring.init import copy_course
    from ..demo.sample_class import ASSIGNMENT, DOWNLOAD, GRADE_FILE, write_class

    course = copy_course(Path(tempfile.mkdtemp(prefix="unimodal-demo-")))

    def show(*args: str) -> None:
        click.secho(f"\n$ autograder {' '.join(args)}", bold=True)
        top = context.find_root().command
        with contextlib.chdir(course.root), top.make_context("autograder", [*args]) as inner:
            top.invoke(inner)

    click.echo(f"The scratch course is {course.root}")
    show("build")
    write_class(course)
    show("roster", GRADE_FILE)
    show("collect", ASSIGNMENT, DOWNLOAD)
    show("grade")
    show("feedback")
    show("export", "--into", GRADE_FILE, "-o", "upload.csv")
    show("report")
    click.secho("\nOpen these in a browser:", bold=True)
    click.echo(f"  Feedback  {course.feedback / 'wasteful' / ASSIGNMENT / ASSIGNMENT}.html")
    click.echo(f"  Report    {course.root / 'report.html'}")


COMMANDS = [demo, init, build]
