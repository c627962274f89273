name: Stand-in for checkout
description: Clones the local repository ORIGIN, so that a job has a remote to save to.
inputs:
  persist-credentials: {description: Must be false., default: "true"}
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        test "${{ inputs.persist-credentials }}" = false
        git clone --quiet --depth=1 "$ORIGIN" .
