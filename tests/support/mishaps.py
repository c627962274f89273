"""Whole submissions with one mishap each, of kinds that don't combine with those of `damage`."""

import io
import zipfile

from .damage import ASSIGNMENT, CODE, FUNCTION, QUESTION, STUB, WRITTEN, conflicted, correct
from .notebooks import answered, dumped, new_cell, place

SECOND = "An error in the simulation hides the range near the best angle."
_NOTEBOOK = f"{ASSIGNMENT}.ipynb"


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        for name, content in files.items():
            file.writestr(name, content)
    return archive.getvalue()


def _with(code=STUB, written="YOUR ANSWER HERE", below_the_box=(), at_the_end=()):
    notebook = answered(ASSIGNMENT, **{FUNCTION: code, QUESTION: written})
    below = place(notebook, QUESTION) + 1
    notebook["cells"][below:below] = below_the_box
    notebook["cells"] += at_the_end
    return notebook


def _in_the_lesson(text):
    notebook = _with()
    heading = notebook["cells"][place(notebook, QUESTION) - 2]
    heading["source"] = f"{''.join(heading['source'])}\n\n{text}"
    return notebook


def _prose(text, **extra):
    return new_cell(text, "markdown") | extra


def _picture(data):
    pasted = {"image.png": {"image/png": data}}
    return _prose("![image.png](attachment:image.png)", attachments=pasted)


_INDENTED = CODE.replace("\n", "\n    ")
_SCALED = (
    f"{CODE.replace(FUNCTION, '_search')}\nscale = 1\n"
    f"def {FUNCTION}(f, a, b, tol=1e-6):\n    return _search(f, a, b, tol * scale)"
)
CORRECT = {
    "under_main": _with(f"if __name__ == '__main__':\n    import not_installed\n    {_INDENTED}"),
    "import_list": _with(
        "import not_installed, cmath\n" + _SCALED.replace("scale = 1", "scale = cmath.cos(0).real")
    ),
    "captured": _with(f"%%capture\nimport not_installed\n{CODE}"),
    "missing_hint": _with("from not_installed import F\n" + CODE.replace("(f, a", "(f: F, a")),
    "constant_changed_later": _with(_SCALED, at_the_end=[new_cell("scale = 1000")]),
    "blank_cells": _with(CODE, at_the_end=[new_cell("")] * 2500),
    "comments_in_conflict": conflicted(_with(f"# Done\n{CODE}"), _with(f"# Finished\n{CODE}")),
    "zip_in_a_zip": zipped({"mine.zip": zipped({_NOTEBOOK: dumped(correct())})}),
    "module_in_a_zip": zipped(
        {
            f"hw/{_NOTEBOOK}": dumped(_with(f"from mine import {FUNCTION}")),
            "hw/mine.py": f"import math\n{CODE}",
        }
    ),
}
TWO_ANSWERS = {
    "numbered_in_one_box": _with(written=f"1. {WRITTEN}\n2. {SECOND}"),
    "unnumbered_in_one_box": _with(written=f"{WRITTEN}\n\n{SECOND}"),
    "both_at_the_end": _with(at_the_end=[_prose(WRITTEN), _prose(SECOND)]),
    "both_in_the_lesson": _in_the_lesson(f"{WRITTEN} {SECOND}"),
    "printed": _with(
        below_the_box=[new_cell(f"print(1.618, {WRITTEN!r})")],
        at_the_end=[new_cell(f"answer = {SECOND!r}")],
    ),
}
BESIDE_THE_STUB = {
    "stub_and_script": ("mine.py", CODE, "mine.py"),
    "stub_and_pdf": ("answers.pdf", b"%PDF-1.7", "answers.pdf"),
    "stub_and_damaged_copy": ("mine.ipynb", dumped(correct())[:9000], "truncated"),
}
PICTURES = _with(
    below_the_box=[_picture("AAAA"), _picture("BBBB"), _prose("![](data:image/png;base64,CCCC)")]
)
