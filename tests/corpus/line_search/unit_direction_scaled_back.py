# expect: correct
def line_search(f, x, h, tol=1e-6):
    size = np.linalg.norm(h)
    unit, here = h / size, f(x)

    def by_distance(s):
        return f(x + s * unit) - here

    def slope(s):
        return (by_distance(s + 1e-5) - by_distance(s - 1e-5)) / 2e-5

    a, b, c = bracket(by_distance)
    return sqi(by_distance, slope, a, b, c, tol * size) / size
