name: Stand-in for setup-python
description: Puts the tests' own Python on the path. pip then finds every pin already installed.
inputs:
  python-version: {description: Ignored.}
runs:
  using: composite
  steps:
    - shell: bash
      run: echo "$PYTHON_BIN" >> "$GITHUB_PATH"
