# expect: missing-guard
# loses: bracket_guards
def bracket(phi, step=1.0, max_iter=60):
    z1, z2, z3 = 0.0, step, 2 * step
    f2, f3 = phi(z2), phi(z3)
    for _ in range(max_iter):
        if f2 >= 0:
            z2, z3, f3 = z2 / 2, z2, f2
            f2 = phi(z2)
        elif f3 < f2:
            z1, z2, z3, f2 = z2, z3, 2 * z3, f3
            f3 = phi(z3)
        else:
            break
    return z1, z2, z3
