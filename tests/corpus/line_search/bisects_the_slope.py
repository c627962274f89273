# expect: correct
def line_search(f, x, h, tol=1e-6):
    x, h = np.array(x, dtype=float), np.array(h, dtype=float)
    f0 = f(x)
    lo, mid, hi = bracket(lambda t: f(x + t * h) - f0)
    delta = 1e-4 * mid
    for _ in range(int(np.ceil(np.log2((hi - lo) / tol)))):
        t = (lo + hi) / 2
        if f(x + (t + delta) * h) > f(x + (t - delta) * h):
            hi = t
        else:
            lo = t
    return np.float64((lo + hi) / 2)
