"""A class of distinct submissions of one assignment, a third of them faulty."""

from __future__ import annotations

import base64
import copy
import json
import random
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
ASSIGNMENT, FUNCTION = "02_golden_section", "golden_section"
NOTEBOOK = f"{ASSIGNMENT}.ipynb"
FIGURE_BYTES = 25_000  # about what Jupyter stores for one of the lesson's plots

Json = dict[str, Any]


def read(path: Path) -> Json:
    notebook: Json = json.loads(path.read_bytes())
    return notebook


def write(path: Path, notebook: Json) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook, indent=1), "utf-8")


def keys(cell: Json) -> Json:
    found: Json = cell["metadata"].get("nbgrader", {})
    return found


def code_cell(source: str, name: str) -> Json:
    blank: Json = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    return blank | {"source": source, "id": name}


def hand_in(course: Path, released: Json, size: int) -> list[Path]:
    """Student n writes the same in any course: an answer of the corpus, and a try of it."""
    sources = [p.read_text("utf-8") for p in sorted(ROOT.glob(f"tests/corpus/{FUNCTION}/*.py"))]
    correct = [source for source in sources if source.startswith("# expect: correct")]
    faulty = [source for source in sources if source not in correct]
    paths = []
    for number in range(size):
        chance = random.Random(number)
        source = chance.choice(correct if number % 3 else faulty)
        paths.append(course / "submitted" / f"s{number:04}" / ASSIGNMENT / NOTEBOOK)
        write(paths[-1], _filled(released, f"{source}\nSTUDENT = {number}\n", chance))
    return paths


def _filled(released: Json, source: str, chance: random.Random) -> Json:
    notebook = copy.deepcopy(released)
    cells = notebook["cells"]
    for cell in list(cells):
        if keys(cell).get("grade_id") == FUNCTION:
            cell["source"] = source
            # Nobody hands in a cell that they never saw finish, and stock nbgrader would wait.
            if "never-stops" not in source:
                trial = f"{FUNCTION}(lambda x: (x - {chance.random():.3f}) ** 2, 0, 1)"
                cells.insert(cells.index(cell) + 1, code_cell(trial, "trial"))
        elif keys(cell).get("solution"):
            cell["source"] = f"It grows as $1.618^m$, so about {chance.randint(5, 40)} cuts."
        elif cell["cell_type"] == "code" and "plt.show()" in "".join(cell["source"]):
            picture = base64.b64encode(chance.randbytes(FIGURE_BYTES)).decode()
            output = {"output_type": "display_data", "metadata": {}, "data": {"image/png": picture}}
            cell["outputs"] = [output]
    return notebook
