# expect: too-many-evaluations
# loses: bracket_evaluations
def bracket(phi, step=1.0, max_iter=60):
    z, low = 1.0, phi(1.0)
    for _ in range(max_iter):
        if low < 0:
            following = phi(2 * z)
            if following >= low:
                return 0.0, z, 2 * z
            z, low = 2 * z, following
        else:
            z /= 2
            low = phi(z)
    raise RuntimeError("no bracket")
