# expect: correct
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = map(phi, (z1, z2, z3))
    for _ in range(max_iter):
        if max(z2 - z1, z3 - z2) <= 1.01 * tol:
            return z2
        a = (f2 - f1) / (z2 - z1) if z2 > z1 else dphi(z2)
        b = (f3 - f2) / (z3 - z2) if z3 > z2 else dphi(z2)
        u = 0.5 * (z1 + z2 - a * (z3 - z1) / (b - a))
        if abs(u - z2) < tol:
            u = z2 + tol if z3 - z2 > z2 - z1 else z2 - tol
        fu = phi(u)
        if fu < f2:
            u, fu, z2, f2 = z2, f2, u, fu
        if u < z2:
            z1, f1 = u, fu
        else:
            z3, f3 = u, fu
    raise RuntimeError("max_iter reached")
