# expect: wrong-answer
# loses: sqi_accuracy
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    for _ in range(max_iter):
        y1, y2, y3 = phi(z1), phi(z2), phi(z3)
        m1 = dphi(z2) if z1 == z2 else (y2 - y1) / (z2 - z1)
        m2 = dphi(z2) if z2 == z3 else (y3 - y2) / (z3 - z2)
        v = (m2 * (z1 + z2) - m1 * (z2 + z3)) / (2 * (m2 - m1))
        if abs(v - z2) < tol:
            break
        if phi(v) < y2:
            z1, z2, z3 = (z1, v, z2) if v < z2 else (z2, v, z3)
        else:
            z1, z2, z3 = (v, z2, z3) if v < z2 else (z1, z2, v)
    return (z1 + z3) / 2
