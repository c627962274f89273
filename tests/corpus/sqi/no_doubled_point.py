# expect: crashes
# loses: sqi_accuracy
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    seen = {z: phi(z) for z in (z1, z2, z3)}
    for _ in range(max_iter):
        s12 = (seen[z2] - seen[z1]) / (z2 - z1)
        s23 = (seen[z3] - seen[z2]) / (z3 - z2)
        z = (z1 + z2) / 2 - s12 * (z3 - z1) / (2 * (s23 - s12))
        if abs(z - z2) < tol:
            return z
        seen[z] = phi(z)
        order = sorted(seen)
        i = order.index(min(seen, key=seen.get))
        z1, z2, z3 = order[i - 1 : i + 2]
    raise RuntimeError("no convergence")
