# expect: correct
def minimize(f, a, b, tol=1e-6):
    """Rounds of one parabola and one golden step. A steady vertex is tested on both sides."""
    if tol <= 0:
        raise ValueError("tol <= 0")
    if b <= a:
        raise ValueError("b <= a")
    seen = {}

    def look(x):
        if a <= x <= b and x not in seen:
            seen[x] = f(x)

    def state():
        x = min(seen, key=seen.get)
        left = max([p for p in seen if p < x] + [a])
        right = min([p for p in seen if p > x] + [b])
        return left, x, right

    for x in (a, b, (a + b) / 2):
        look(x)
    while True:
        left, x, right = state()
        if x - left <= tol and right - x <= tol:
            return x
        p, q = [point for point in sorted(seen, key=seen.get) if point != x][:2]
        sp, sq = (seen[p] - seen[x]) / (p - x), (seen[q] - seen[x]) / (q - x)
        c = (sp - sq) / (p - q)
        v = (p + x) / 2 - sp / (2 * c) if c > 0 else x
        if abs(v - x) < tol / 2 and c > 0:
            look(x - 0.9 * tol)
            look(x + 0.9 * tol)
        elif left < v < right:
            look(v)
        left, x, right = state()
        if max(x - left, right - x) > tol:
            look(x + 0.382 * (left - x if x - left > right - x else right - x))
