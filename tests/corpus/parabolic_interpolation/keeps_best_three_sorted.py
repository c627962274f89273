# expect: correct
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    known = {x: f(x) for x in (x0, x1, x2)}
    last = x2
    for _ in range(max_iter):
        a, b, c = sorted(sorted(known, key=known.get)[:3])
        fa, fb, fc = known[a], known[b], known[c]
        den = fa * (b - c) + fb * (c - a) + fc * (a - b)
        if den >= 0:
            raise RuntimeError("no minimum")
        x = 0.5 * (fa * (b * b - c * c) + fb * (c * c - a * a) + fc * (a * a - b * b)) / den
        if abs(x - last) < tol or x in known:
            return x
        known[x], last = f(x), x
    raise RuntimeError("did not converge")
