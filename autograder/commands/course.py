"""Commands that make a course: `init`, `build` and `demo`."""

from __future__ import annotations

import os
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
    for path in stale:
        click.echo(f"{'Wrote' if Path(path).exists() else 'Removed'} {path}")
    click.echo(f"All {len(course.assignments)} assignments are up to date.")


COMMANDS = [init, build]
