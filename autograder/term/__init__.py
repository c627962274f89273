"""A term's administration: who is in the class, what they handed in and when, and their totals."""
