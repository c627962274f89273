# expect: outside-interval|crashes
def minimize(f, a, b, tol=1e-6):
    if b <= a or tol <= 0:
        raise ValueError("bad interval or tolerance")
    xs = [a, b, (a + b) / 2]
    ys = [f(x) for x in xs]
    for _ in range(100):
        s1 = (ys[-2] - ys[-3]) / (xs[-2] - xs[-3])
        s2 = (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
        u = (xs[-1] + xs[-2]) / 2 - s2 * (xs[-1] - xs[-3]) / (2 * (s2 - s1))
        if abs(u - xs[-1]) < tol:
            return u
        xs.append(u)
        ys.append(f(u))
    return xs[-1]
