# expect: correct
def line_search(f, x, h, tol=1e-6):
    base = f(x)
    phi = lambda t: f(x + t * h) - base
    z1, z2, z3 = bracket(phi, step=1 / np.linalg.norm(h), max_iter=80)
    return sqi(
        phi=phi, dphi=lambda t: (phi(t + 1e-8) - phi(t)) / 1e-8, z1=z1, z2=z2, z3=z3, tol=tol
    )
