"""What a student calls in a notebook: `check`, `record`, `show_calls` and the plots.

A set-up cell imports these modules, so pytest and matplotlib are imported only inside functions.
"""
