"""The commands `publish` and `github`."""

from __future__ import annotations

from pathlib import Path

import click


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(path_type=Path))
def publish(directory: Path) -> None:
    """Write or update a student repository, and a zip of it for an LMS."""
    from ..course import Course

    course = Course.open()
    from ..publishing.contents import released_assignments
    from ..publishing.folder import ZIP
    from ..publishing.folder import publish as publish_into

    update = publish_into(course, directory)
    released = released_assignments(course)
    click.echo(f"Released in {directory}: {', '.join(released) or 'no assignment'}.")
    if held := [name for name in course.assignments if name not in released]:
        click.echo(f"Held back: {', '.join(held)}.")
    for name in update.kept:
        click.echo(f"Left alone, because it has been edited: {name}")
    click.echo(f"Files written: {len(update.write)}. Files removed: {len(update.remove)}.")
    click.echo(f"For an LMS or Colab, hand out {directory / ZIP}.")


COMMANDS: list[click.Command] = [publish]
