# expect: wrong-answer|stops-early|wrong-step|crashes
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        a = (f2 - f1) / (z2 - z1) if z2 - z1 else dphi(z2)
        b = (f3 - f2) / (z3 - z2) if z3 - z2 else dphi(z2)
        z = (z1 + z2) / 2 - a * (z3 - z1) / (2 * (b - a))
        if abs(z - z2) < tol:
            return z
        z2, f2 = z, phi(z)
    raise RuntimeError("no convergence")
