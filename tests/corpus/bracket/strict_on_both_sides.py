# expect: crashes
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    a, b, c = 0.0, step, 2 * step
    fa, fb, fc = 0.0, phi(b), phi(c)
    shrink = fb >= 0
    for _ in range(max_iter):
        if fb < fa and fb < fc:
            return a, b, c
        if shrink:
            b, c, fc = b / 2, b, fb
            fb = phi(b)
        else:
            a, b, c, fa, fb = b, c, 2 * c, fb, fc
            fc = phi(c)
    raise RuntimeError("no bracket")
