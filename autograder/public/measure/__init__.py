"""Pure measurements of a trace: the proved interval, repeats, the rate and the order."""
