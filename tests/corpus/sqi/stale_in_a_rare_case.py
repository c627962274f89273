# expect: stale-value
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    z, f = [z1, z2, z3], [phi(z1), phi(z2), phi(z3)]
    for _ in range(max_iter):
        s = [
            (f[i + 1] - f[i]) / (z[i + 1] - z[i]) if z[i] < z[i + 1] else dphi(z[i]) for i in (0, 1)
        ]
        x = (z[0] + z[1] - s[0] * (z[2] - z[0]) / (s[1] - s[0])) / 2
        if abs(x - z[1]) < tol:
            return x
        y = phi(x)
        if y < f[1]:
            z, f = (
                ([z[0], x, z[1]], [f[0], y, f[1]])
                if x < z[1]
                else ([z[1], x, z[2]], [f[1], y, f[2]])
            )
        elif x < z[1]:
            z[0], f[0] = x, y
        else:
            z[2] = x
    return z[1]
