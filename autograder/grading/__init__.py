"""The way of a submission: find and repair it, run it, judge it, and record the result."""
