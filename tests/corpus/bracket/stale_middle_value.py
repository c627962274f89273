# expect: stale-value
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    z1, z2 = 0.0, step
    f2 = phi(z2)
    if f2 < 0:
        for _ in range(max_iter):
            z3 = 2 * z2
            if phi(z3) >= f2:
                return z1, z2, z3
            z1, z2 = z2, z3
    else:
        for _ in range(max_iter):
            z2, z3 = z2 / 2, z2
            if phi(z2) < 0:
                return z1, z2, z3
    raise RuntimeError("no bracket")
