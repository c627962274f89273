"""The hidden checks: `test_<assignment>.py` for each assignment, and their problems."""
