name: Stand-in for download-artifact
description: Copies one artifact of ARTIFACTS, or merges those that match a pattern.
inputs:
  name: {description: The artifact.}
  pattern: {description: A glob of artifacts.}
  merge-multiple: {description: Always so here.}
  path: {description: Where to put the files.}
runs:
  using: composite
  steps:
    - shell: bash
      run: |
        mkdir -p "${{ inputs.path }}"
        for artifact in "$ARTIFACTS"/${{ inputs.name || inputs.pattern }}; do
          cp -r "$artifact/." "${{ inputs.path }}"
        done
