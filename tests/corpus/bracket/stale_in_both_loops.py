# expect: stale-value
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    for _ in range(max_iter):
        f2 = phi(step)
        if f2 < 0:
            break
        step *= 0.1
    else:
        raise RuntimeError("never falls")
    z1, z2, z3 = 0.0, step, 2.618 * step
    f3 = phi(z3)
    for _ in range(max_iter):
        if f2 <= f3:
            return z1, z2, z3
        z1, z2, z3 = z2, z3, z3 + 1.618 * (z3 - z2)
        f3 = phi(z3)
    raise RuntimeError("falls for ever")
