"""From traces to diagnoses: what a contract requires, and the mistake behind a breach of it.

`run`, `outcome`, `budget`, `guards` and `wording` serve every method. The rest serve a family.
"""
