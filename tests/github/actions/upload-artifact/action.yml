name: Stand-in for upload-artifact
description: Copies into ARTIFACTS/<name>. As with the real one, a lone folder gives its contents.
inputs:
  name: {description: The artifact.}
  path: {description: One path to a line.}
  retention-days: {description: Ignored.}
  overwrite: {description: Ignored.}
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        target="$ARTIFACTS/${{ inputs.name }}"
        mkdir -p "$target"
        set -- $(echo "${{ inputs.path }}")
        if [ $# = 1 ]; then cp -r "$1/." "$target"; else cp -r "$@" "$target"; fi
