# expect: not-a-bracket
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    z1 = 0
    z2 = step
    count = 0
    while phi(z2) >= 0 and count < max_iter:
        z2 = z2 / 2
        count += 1
    z3 = 2 * z2
    while phi(z3) < phi(z2) and count < max_iter:
        z2 = z3
        z1 = z2
        z3 = 2 * z3
        count += 1
    if count == max_iter:
        raise RuntimeError("no bracket")
    return z1, z2, z3
