"""A page for each graded submission. It is one file, with no script, that opens offline."""
