# expect: correct
def golden_section(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    k = 1 / ((1 + 5**0.5) / 2) ** 2
    s = {"lo": a, "hi": b, "x": b - k * (b - a)}
    s["fx"] = f(s["x"])
    while max(s["x"] - s["lo"], s["hi"] - s["x"]) > tol:
        far = "lo" if s["x"] - s["lo"] > s["hi"] - s["x"] else "hi"
        y = s["x"] + k * (s[far] - s["x"])
        if (fy := f(y)) < s["fx"]:
            s |= {"hi" if far == "lo" else "lo": s["x"], "x": y, "fx": fy}
        else:
            s[far] = y
    return s["x"]
