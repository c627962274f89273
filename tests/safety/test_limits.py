"""Runaway scratch work costs no marks, and a runaway answer is told `never-stops`."""

import psutil
import pytest

from tests.support.damage import ASSIGNMENT, CODE, FUNCTION, correct
from tests.support.notebooks import answered, new_cell, place

SCRATCH = {
    "loop": ("while True: pass", "time limit"),
    "bare_except": (
        "while True:\n    try:\n        while True: pass\n    except: pass",
        "time limit",
    ),
    "ignores_signals": (
        "import signal\nsignal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())\n"
        "while True: pass",
        "time limit",
    ),
    "in_c": ("sum(range(10**15))", "time limit"),
    "sleeps": ("import time; time.sleep(10**6)", "time limit"),
    "prints_for_ever": ("while True: print('x' * 1000)", "time limit"),
    "memory": ("hoard = []\nwhile True: hoard.append(bytes(10**8))", "MB of memory"),
    "one_big_array": ("big = np.ones(10**10)", "MB of memory"),
    "one_big_file": ("open('big', 'wb').write(bytes(3 * 2**20))", "MB of files"),
    "many_files": (
        "for n in range(10**9): open(f'f{n}', 'wb').write(bytes(10**5))",
        "MB of files",
    ),
    "exits": ("import os; os._exit(0)", "ended the Python process"),
    "aborts": ("import os; os.abort()", "ended the Python process"),
    "segfaults": ("import ctypes; ctypes.string_at(0)", "ended the Python process"),
    "closes_everything": ("import os; os.closerange(0, 100)", "ended the Python process"),
    "recurses": ("def again(): again()\nagain()", "RecursionError"),
    "interrupts": ("raise KeyboardInterrupt", "KeyboardInterrupt"),
}
QUIET_SCRATCH = {
    "thread": "import threading\ndef spin():\n    while True: pass\n"
    "threading.Thread(target=spin).start()",
    "changes_folder": "import os; os.chdir('/')",
    "closes_stdout": "import sys; sys.stdout.close(); sys.stdout = None",
    "shadows_builtins": "min = abs = max = 3",
    "strict_warnings": "np.seterr(all='raise'); __import__('warnings').simplefilter('error')",
    "small_stack": "import sys; sys.setrecursionlimit(25)",
    "alarm": "import signal; signal.setitimer(signal.ITIMER_REAL, 0.01)",
    "breakpoint": "breakpoint()",
    "hoards_all_it_may": "hoard = []\nfor size in 10**7, 10**4, 100:\n    try:\n"
    "        while True: hoard.append(bytes(size))\n    except MemoryError: pass",
    "tracer": "import sys\ndef stop(f, *_):\n    if f.f_code.co_name == 'golden_section': 1 / 0"
    "\nsys.setprofile(stop)",
    "overwrites_answer": "golden_section = golden_section(lambda x: x * x, -1, 1)",
    "deletes_answer": "del golden_section",
    "imports_over_answer": "from scipy.optimize import golden as golden_section",
    "tries_own_answer": "golden_section(lambda x: x * x, -1, 1)",
}
ANSWERS = {
    "calls_f": "while True: f(a)",
    "never_calls_f": "while True: pass",
    "swallows": "while True:\n        try: f(a)\n        except BaseException: pass",
    "sleeps": "import time; time.sleep(10**6)",
    "hoards": "return [bytes(10**8) for _ in range(10**6)]",
    "dies": "import os; os._exit(1)",
}
SHORT_LIMITS = (
    "c.Limits.cell_seconds = 0.5; c.Limits.call_seconds = 0.3; c.Limits.idle_seconds = 0.5",
    "c.Limits.files_mb = 1; c.Limits.memory_mb = 300",
)


def with_scratch(source):
    notebook = correct()
    notebook["cells"].insert(place(notebook, FUNCTION) + 1, new_cell(source))
    return notebook


@pytest.fixture(scope="module")
def rows(shared_course):
    shared_course.configure(*SHORT_LIMITS)
    for name, source in ({n: s for n, (s, _) in SCRATCH.items()} | QUIET_SCRATCH).items():
        shared_course.submit(name, ASSIGNMENT, with_scratch(source))
    for name, body in ANSWERS.items():
        source = f"def {FUNCTION}(f, a, b, tol=1e-6):\n    {body}"
        shared_course.submit(
            f"answer_{name}", ASSIGNMENT, answered(ASSIGNMENT, **{FUNCTION: source})
        )
    same_cell = answered(ASSIGNMENT, **{FUNCTION: f"while True: pass\n{CODE}\nwhile True: pass"})
    shared_course.submit("same_cell", ASSIGNMENT, same_cell)
    return shared_course.grade()


@pytest.mark.parametrize("student", SCRATCH)
def test_runaway_scratch_work_is_named_and_costs_nothing(rows, student):
    source, cause = SCRATCH[student]
    (note,) = [note for note in rows[student]["notes"] if cause in note]
    assert source.splitlines()[0][:20] in note
    assert rows[student]["score"] == 10


@pytest.mark.parametrize("student", [*QUIET_SCRATCH, "same_cell"])
def test_other_scratch_work_costs_nothing(rows, student):
    assert rows[student]["score"] == 10, rows[student]


@pytest.mark.parametrize("name", ANSWERS)
def test_a_runaway_answer_never_stops(rows, name):
    row = rows[f"answer_{name}"]
    assert (row["status"], row["score"], row["diagnoses"][0]) == ("graded", 0, "never-stops")


def test_no_process_outlives_its_submission(course, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    course.configure(*SHORT_LIMITS, "c.Limits.processes = 3")
    child = (
        "import os, time\nif os.fork() == 0:\n    try: os.setsid()\n    finally: time.sleep(600)"
    )
    many = "import os, time\nfor _ in range(10):\n    if os.fork() == 0: time.sleep(600)\n"
    course.submit("child", ASSIGNMENT, with_scratch(child))
    course.submit("many", ASSIGNMENT, with_scratch(f"{many}else: time.sleep(600)"))
    rows = course.grade()
    assert [row["score"] for row in rows.values()] == [10, 10]
    assert any("more than 3 processes" in note for note in rows["many"]["notes"])
    working = [p.info["cwd"] or "" for p in psutil.process_iter(["cwd"])]
    assert not [folder for folder in working if folder.startswith(str(scratch))]
    assert not list(scratch.iterdir())
