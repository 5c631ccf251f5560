# Hooks for the pre-commit framework. They run the rslc that is installed, on the whole repository: a change to
# one file can break those that have it in their context.
- id: rslc-check
  name: rslc check
  entry: rslc check .
  language: system
  files: '(?i)(\.rsl|(^|/)rslc\.toml)$'
  pass_filenames: false
- id: rslc-fmt
  name: rslc fmt
  entry: rslc fmt --write .
  language: system
  files: '(?i)(\.rsl|(^|/)rslc\.toml)$'
  pass_filenames: false
