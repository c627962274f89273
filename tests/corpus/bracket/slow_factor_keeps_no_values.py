# expect: correct
def bracket(phi, step=1.0, max_iter=60):
    z = step
    for _ in range(max_iter):
        if phi(z) >= phi(0):
            z = z / 1.5
        elif phi(1.5 * z) < phi(z):
            z = 1.5 * z
        else:
            return 0, z, 1.5 * z
    raise RuntimeError(f"gave up at {z}")
