# expect: stops-early
# loses: line_search_accuracy
def line_search(f, x, h, tol=1e-6):
    phi = lambda t: f(x + t * h) - f(x)
    z = np.array(bracket(phi))
    a, b, _ = np.polyfit(z, [phi(t) for t in z], 2)
    return -b / (2 * a)
