"""Released notebooks as plain JSON, filled in as a student would."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORPUS = ROOT / "tests" / "corpus"


def released(assignment):
    return json.loads((ROOT / "assignments" / assignment / f"{assignment}.ipynb").read_bytes())


def solved(assignment):
    return json.loads((ROOT / "solutions" / assignment / f"{assignment}.ipynb").read_bytes())


def grade_id(cell):
    return cell.get("metadata", {}).get("nbgrader", {}).get("grade_id")


def place(notebook, name):
    return next(i for i, cell in enumerate(notebook["cells"]) if grade_id(cell) == name)


def cell(notebook, name):
    return notebook["cells"][place(notebook, name)]


def new_cell(source, kind="code"):
    made = {"cell_type": kind, "metadata": {}, "source": source}
    return made | {"outputs": [], "execution_count": None} if kind == "code" else made


def answer(function, name="textbook"):
    """The source of one answer of the corpus."""
    return (CORPUS / function / f"{name}.py").read_text("utf-8")


def answered(assignment, **sources):
    """The released notebook, with these sources typed into the cells of those grade ids."""
    notebook = released(assignment)
    for name, source in sources.items():
        cell(notebook, name)["source"] = source
    return notebook


def dumped(notebook):
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
