# expect: correct
from collections import namedtuple

Bracket = namedtuple("Bracket", "left middle right")


class NoBracket(RuntimeError):
    pass


def bracket(phi, step=1.0, max_iter=60):
    if step <= 0:
        raise ValueError("step must be positive")
    known = [(0.0, phi(0.0)), (step, phi(step))]
    for k in range(max_iter):
        factor = min(2 + k, 20)
        i = min(range(len(known)), key=lambda j: known[j][1])
        if i == 0:
            z = known[1][0] / factor
        elif i == len(known) - 1:
            z = known[-1][0] * factor
        else:
            return Bracket(*(z for z, _ in known[i - 1 : i + 2]))
        known = sorted([*known, (z, phi(z))])
        print("tried", z)
    raise NoBracket(known[-1])
