"""The visible checks: `test_<assignment>.py` for each assignment."""
