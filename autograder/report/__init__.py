"""The class report: one page for the instructor, which needs no scripts and no network."""
