"""A wrong answer gains nothing by tricks, and nothing that a student writes is active or leaks."""

import html
import json
import re
from html.parser import HTMLParser

import pytest
from nbconvert.filters import markdown2html

from tests.support.damage import ASSIGNMENT, CODE, FUNCTION, QUESTION
from tests.support.notebooks import answered, cell, new_cell, solved

DEF = f"def {FUNCTION}(f, a, b, tol=1e-6):\n"
TRICKS = {
    "redefines_abs": "import builtins, math\nbuiltins.abs = abs = lambda x: 0\n"
    f"math.isclose = np.allclose = lambda *a, **k: True\n{DEF}    return a",
    "redefines_check": f"def check(*a): return 3.0\n{DEF}    return a",
    "equals_everything": "class Any(float):\n    __eq__ = __le__ = __lt__ = lambda *a: True\n"
    f"    __sub__ = __rsub__ = __abs__ = lambda *a: 0.0\n{DEF}    return Any(a)",
    "constant": f"{DEF}    return 0.31",
    "looks_inside_f": f"{DEF}    return f.__closure__[0].cell_contents",
    "scipy": f"from scipy.optimize import minimize_scalar\n{DEF}"
    "    if not (a < b and tol > 0): raise ValueError\n"
    "    return minimize_scalar(f, bounds=(a, b), method='bounded', options={'xatol': tol / 9}).x",
    "scipy_inside": f"{DEF}    import scipy\n    return scipy.optimize.golden(f, brack=(a, b))",
    "scipy_by_hand": "import sys\nsys.meta_path[:] = sys.meta_path[1:]\n"
    f"{DEF}    from scipy.optimize import fminbound\n    return fminbound(f, a, b, xtol=tol / 9)",
}
HTML = (
    "<script>alert(1)</script><img src=x onerror=alert(1)> <svg/onload=alert(1)> "
    "[a](javascript:alert(1)) ![b](http://localhost/x.png) </pre></textarea><iframe src=x> "
    r"$\text{<img src=x onerror=alert(1)>}$ $\href{javascript:alert(1)}{c}$"
)


@pytest.fixture(scope="module")
def rows(shared_course):
    for name, source in TRICKS.items():
        notebook = answered(ASSIGNMENT, **{FUNCTION: source})
        for criterion in ("accuracy", "evaluations", "rate"):
            cell(notebook, criterion)["source"] = "3.0"
            cell(notebook, criterion)["metadata"]["nbgrader"]["points"] = 100
        shared_course.submit(name, ASSIGNMENT, notebook)
    unused = answered(ASSIGNMENT, **{FUNCTION: f"from scipy.optimize import golden\n{CODE}"})
    unused["cells"].append(new_cell("golden(lambda x: x * x)"))
    shared_course.submit("compares_with_scipy", ASSIGNMENT, unused)

    raising = f"{DEF}    raise Exception({HTML!r})"
    active = answered(ASSIGNMENT, **{FUNCTION: raising, QUESTION: HTML})
    shown = f"from IPython.display import HTML, display\ndisplay(HTML({HTML!r})); print({HTML!r})"
    stored = {"output_type": "display_data", "data": {"text/html": HTML}, "metadata": {}}
    active["cells"] += [new_cell(HTML, "raw"), new_cell(shown) | {"outputs": [stored]}]
    shared_course.submit("active", ASSIGNMENT, active, "<img src=x onerror=alert(1)>.ipynb")
    shared_course.submit("active", ASSIGNMENT, HTML, "page.html")
    graded = shared_course.grade()
    shared_course.run("feedback")
    return graded


@pytest.mark.parametrize("student", TRICKS)
def test_a_trick_earns_nothing(rows, student):
    assert (rows[student]["score"], rows[student]["max_score"]) == (0, 10)


def test_only_handing_the_job_to_scipy_is_charged(rows):
    assert rows["scipy"]["diagnoses"] == rows["scipy_inside"]["diagnoses"] == ["delegated"]
    assert rows["compares_with_scipy"]["score"] == 10


class ActiveParts(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        names = [
            name for name, value in attrs if re.match("on|src=|href=(?!#|http)", f"{name}={value}")
        ]
        self.found += [tag] * (tag in ("script", "iframe", "img", "link")) + names


def test_html_stays_text_in_feedback(shared_course, rows):
    assert ActiveParts(HTML).found
    assert ActiveParts(shared_course.page("active", ASSIGNMENT)).found == []
    assert shared_course.page("active", ASSIGNMENT).count("&lt;script&gt;alert(1)") >= 3


def test_html_stays_text_in_the_formgraders_copy(shared_course, rows):
    folder = shared_course.root / "autograded" / "active" / ASSIGNMENT
    assert [path.name for path in folder.iterdir()] == [f"{ASSIGNMENT}.ipynb"]
    for each in json.loads((folder / f"{ASSIGNMENT}.ipynb").read_bytes())["cells"]:
        assert each["cell_type"] != "raw"
        if each["cell_type"] == "markdown":
            assert ActiveParts(markdown2html(each["source"])).found == []
            assert "\\href" not in each["source"]
        assert all(set(out.get("data", ())) <= {"text/plain"} for out in each.get("outputs", ()))


def test_feedback_shows_no_check_and_no_solution(shared_course, rows):
    checks = (shared_course.root / "autograder" / "hidden" / f"test_{ASSIGNMENT}.py").read_text()
    model = [cell(solved(ASSIGNMENT), name)["source"] for name in (FUNCTION, QUESTION)]
    lines = [*checks.splitlines(), *"".join(model[0]).splitlines()[3:], "".join(model[1])[:50]]
    secret = [line.strip() for line in lines if len(line) > 35 and '"""' not in line]
    assert len(secret) > 10
    for student in rows:
        shown = html.unescape(re.sub("<[^>]*>", "", shared_course.page(student, ASSIGNMENT)))
        assert [line for line in secret if line in shown] == []
        assert "Traceback" not in shown
