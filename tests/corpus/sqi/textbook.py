# expect: correct
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    p1, p2, p3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        left = dphi(z1) if z1 == z2 else (p2 - p1) / (z2 - z1)
        right = dphi(z3) if z2 == z3 else (p3 - p2) / (z3 - z2)
        lam = (z1 + z2) / 2 - left * (z3 - z1) / (2 * (right - left))
        if abs(lam - z2) < tol:
            return lam
        p = phi(lam)
        if lam < z2:
            if p < p2:
                z2, z3, p2, p3 = lam, z2, p, p2
            else:
                z1, p1 = lam, p
        elif p < p2:
            z1, z2, p1, p2 = z2, lam, p2, p
        else:
            z3, p3 = lam, p
    raise RuntimeError("no convergence")
