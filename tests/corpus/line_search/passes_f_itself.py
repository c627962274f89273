# expect: wrong-step
def line_search(f, x, h, tol=1e-6):
    z1, z2, z3 = bracket(f)
    return sqi(f, f, z1, z2, z3, tol)
