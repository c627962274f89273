# expect: missing-guard
# loses: bracket_guards
def bracket(phi, step=1.0, max_iter=60):
    b = step
    while phi(b) >= 0:
        b *= 0.5
    a, fb, fc = 0, phi(b), phi(2 * b)
    while fc < fb:
        a, b, fb = b, 2 * b, fc
        fc = phi(2 * b)
    return a, b, 2 * b
