# expect: wrong-step
# loses: sqi_steps
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    for _ in range(max_iter):
        middle = (z1 + z3) / 2
        if z3 - z1 < tol:
            break
        z1, z3 = (middle, z3) if dphi(middle) < 0 else (z1, middle)
    return middle
