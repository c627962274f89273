# expect: compares-magnitudes
def bracket(phi, step=1.0, max_iter=60):
    z1, z2 = 0.0, step
    f1, f2 = abs(phi(z1)), abs(phi(z2))
    if f2 >= f1:
        for _ in range(max_iter):
            z3, z2 = z2, z2 / 2
            if abs(phi(z2)) < f1:
                return z1, z2, z3
        raise RuntimeError("never falls")
    for _ in range(max_iter):
        z3 = z2 * 2
        f3 = abs(phi(z3))
        if f3 >= f2:
            return z1, z2, z3
        z1, z2, f2 = z2, z3, f3
    raise RuntimeError("falls for ever")
