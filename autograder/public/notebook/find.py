"""Find a notebook among the files that a student handed in, whatever it is called."""

from __future__ import annotations

import contextlib
import os
import re
import stat
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from .cell import Cell
from .names import MAX_PARSED, names
from .read import Unreadable, read_notebook, require_size
from .repair import OtherNotebook, Repaired, Slot, repair
from .zipped import MAX_MEMBERS, SIGNATURE, unzipped

TIMESTAMP = "timestamp.txt"  # nbgrader's name for the file that dates a submission
MAX_FILES = 5000
MAX_DEPTH = 20
MAX_CANDIDATES = 40
_SKIPPED_FOLDERS = {".git", ".venv", "venv", "__pycache__", "__MACOSX", "node_modules"}
_CHECKPOINTS = ".ipynb_checkpoints"
_NOTEBOOK_SUFFIXES = ("", ".json", ".txt", ".ipy", ".ipnyb")
_DOCUMENTS = (".pdf", ".doc", ".docx", ".odt", ".html", ".rar", ".7z", ".gz", ".tgz", ".tar")


class NotFound(Unreadable):
    """Nothing that was handed in is, or was meant to be, this notebook."""


@dataclass(frozen=True)
class Listing:
    """The plain files under a folder, by relative name, and the links that were passed over."""

    files: dict[str, Path]
    links: tuple[str, ...] = ()


def list_files(folder: Path) -> Listing:
    """Never follows a link, and never opens a device or a pipe."""
    files: dict[str, Path] = {}
    links = []
    folders = [(folder, "")]
    for current, prefix in folders:
        with os.scandir(current) as entries:
            for entry in sorted(entries, key=lambda entry: entry.name):
                name = prefix + entry.name
                mode = entry.stat(follow_symlinks=False).st_mode
                if stat.S_ISLNK(mode):
                    links.append(name)
                elif stat.S_ISREG(mode) and not entry.name.startswith("._"):
                    files[name] = Path(entry.path)
                elif stat.S_ISDIR(mode) and entry.name not in _SKIPPED_FOLDERS:
                    folders += [(Path(entry.path), f"{name}/")] * (name.count("/") < MAX_DEPTH)
        if len(files) + len(folders) > MAX_FILES:
            break
    return Listing(files, tuple(links))


@dataclass(frozen=True)
class Chosen:
    name: str
    repaired: Repaired


def find_notebook(
    files: dict[str, Path],
    name: str,
    master: Sequence[Cell],
    criteria: Collection[str],
    limit_mb: int,
) -> Chosen:
    """The best candidate for `<name>.ipynb`. `Unreadable` holds a whole sentence."""
    expected = f"{name}.ipynb"
    readable: list[Chosen] = []
    damaged: list[str] = []
    others: list[str] = []
    modules: dict[str, bytes] = {}
    for candidate, data in _candidates(files, name, limit_mb, modules):
        if _CHECKPOINTS in candidate and (readable or damaged):
            break  # an automatic save may be hours old, so it is only the last resort
        try:
            if isinstance(data, Unreadable):
                raise data
            readable.append(Chosen(candidate, repair(read_notebook(data), master, criteria)))
        except Unreadable as error:
            meant = any(part in candidate.lower() for part in (".ipynb", ".zip", name.lower()))
            if meant or isinstance(error, OtherNotebook):
                found = others if isinstance(error, OtherNotebook) else damaged
                found.append(f"`{printable(candidate)}` {error}.")

    readable.sort(key=lambda chosen: _rank(chosen, expected), reverse=True)
    asks = any(cell.is_answer for cell in master)
    if readable and (not damaged or not asks or _attempted(readable[0])):
        best = readable[0]
        if asks and not _touched(best) and (elsewhere := _work_elsewhere(files, master)):
            raise Unreadable(
                f"`{printable(best.name)}` holds no answers. The work may be in "
                f"`{printable(elsewhere)}`, which is not a notebook."
            )
        notes = (*_choice(readable, expected), *damaged, *best.repaired.notes)
        return Chosen(best.name, Repaired(_with_modules(best, modules), notes))
    if damaged:
        raise Unreadable(" ".join(damaged[:3]))
    handed_in = ", ".join(f"`{printable(file)}`" for file in files if file != TIMESTAMP)
    there = f"it holds only {handed_in[:300]}" if handed_in else "it is empty"
    raise NotFound(" ".join(others[:3]) or f"The submission has no `{expected}`: {there}.")


def beside(files: dict[str, Path], notebook: str, limit_mb: int) -> dict[str, Path]:
    """The data and modules that a notebook finds in its folder: the smallest, up to the limit."""
    folder = notebook.rpartition("/")[0] + "/" if notebook in files and "/" in notebook else ""
    sizes = {
        file: path.stat().st_size
        for file, path in files.items()
        if file.startswith(folder) and ".ipynb" not in file and file != TIMESTAMP
    }
    found = {}
    room = limit_mb * 2**20
    for file in sorted(sizes, key=sizes.__getitem__):
        room -= sizes[file]
        if room >= 0:
            found[file.removeprefix(folder)] = files[file]
    return found


def printable(name: str) -> str:
    """A file's name, which need not be valid text."""
    return "".join(character if character.isprintable() else "?" for character in name)


def _candidates(
    files: dict[str, Path], name: str, limit_mb: int, modules: dict[str, bytes]
) -> Iterator[tuple[str, bytes | Unreadable]]:
    """The Python files that come out of archives are added to `modules`."""

    def order(file: str) -> tuple[bool, bool, bool, str]:
        return _CHECKPOINTS in file, name not in file, ".ipynb" not in file.lower(), file

    wanted = [file for file in files if _may_be_notebook(file) or file.lower().endswith(".zip")]
    for file in sorted(wanted, key=order)[:MAX_CANDIDATES]:
        try:
            require_size(files[file].stat().st_size, limit_mb)
            data = files[file].read_bytes()
            is_zip = file.lower().endswith(".zip")
            inside = unzipped(file, data, limit_mb) if is_zip or data[:4] == SIGNATURE else {}
            modules |= {path: inside.pop(path) for path in list(inside) if path.endswith(".py")}
            yield from list(inside.items())[:MAX_MEMBERS] if inside or is_zip else [(file, data)]
        except Unreadable as error:
            yield file, error
        except OSError as error:
            yield file, Unreadable(f"can't be opened: {error.strerror}")


def _may_be_notebook(file: str) -> bool:
    path = PurePosixPath(file.lower())
    return ".ipynb" in path.name or path.suffix in _NOTEBOOK_SUFFIXES and file != TIMESTAMP


def _with_modules(chosen: Chosen, modules: dict[str, bytes]) -> tuple[Slot, ...]:
    """Add a cell that writes each zipped module which the student's code names."""
    slots = chosen.repaired.slots
    code = "\n".join(slot.cell.source for slot in slots if slot.by_student and slot.cell.is_code)
    folder = PurePosixPath(chosen.name).parent
    cells = []
    for name, content in modules.items():
        path = PurePosixPath(name)
        if path.parent == folder and path.stem in code and path.stem.isidentifier():
            source = (
                f"# {path.name}, from the archive. A file of the course's own is not replaced.\n"
                f"import os\nif not os.path.exists({path.name!r}):\n"
                f"    with open({path.name!r}, 'wb') as _module:\n"
                f"        _module.write({content!r})"
            )
            cells.append(Cell("code", source))
    return (*(Slot(cell, None, False) for cell in cells), *slots)


def _attempted(chosen: Chosen) -> bool:
    return bool(chosen.repaired.attempts(code=True) or chosen.repaired.attempts(code=False))


def _touched(chosen: Chosen) -> bool:
    return any(s.by_student and (s.is_answer or s.original is None) for s in chosen.repaired.slots)


def _work_elsewhere(files: dict[str, Path], master: Sequence[Cell]) -> str:
    """A script with one of the answers, or a document that the lesson does not mention."""
    wanted = {name for cell in master if cell.is_answer for name in names(cell.source).stubs}
    lesson = "\n".join(cell.source for cell in master)
    for file, path in list(files.items())[:MAX_CANDIDATES]:
        if path.name in lesson:
            continue
        if file.lower().endswith(_DOCUMENTS):
            return file
        if file.endswith(".py"):
            with (
                contextlib.suppress(OSError),
                path.open(encoding="utf-8-sig", errors="replace") as script,
            ):
                found = names(script.read(MAX_PARSED))
                if wanted & (found.defines - found.stubs - found.rebinds):
                    return file
    return ""


def _rank(chosen: Chosen, expected: str) -> tuple[int, ...]:
    copy = re.findall(r"(?:\((\d{1,4})\)|-(?:Copy)?(\d{1,4}))\.", chosen.name)
    return (
        chosen.repaired.attempts(code=True),
        chosen.repaired.attempts(code=False),
        PurePosixPath(chosen.name).name == expected,
        -chosen.name.count("/"),
        int("".join(copy[-1])) if copy else 0,
    )


def _choice(readable: list[Chosen], expected: str) -> list[str]:
    best, *rest = readable
    taken = printable(best.name)
    if not rest:
        return [] if best.name == expected else [f"`{taken}` was graded as `{expected}`."]
    reasons = (
        "it answers more of the code",
        "it answers more of the written questions",
        "it has the assignment's own name",
        "it is nearest the top folder",
        "it is the latest numbered copy",
    )
    ranks = zip(reasons, _rank(best, expected), _rank(rest[0], expected), strict=True)
    reason = next((why for why, ours, theirs in ranks if ours != theirs), "it comes first by name")
    passed_over = ", ".join(f"`{printable(other.name)}`" for other in rest[:5])
    return [f"`{taken}` was graded rather than {passed_over}, because {reason}."]
