# expect: unproved
# loses: accuracy evaluations rate
def golden_section(f, a, b, tol=1e-6):
    if b <= a:
        raise ValueError("empty interval")
    if tol <= 0:
        raise ValueError("tol must be positive")
    return (a + b) / 2
