# pnpm stops at an install script that is not listed here. These packages work without theirs.
allowBuilds:
  '@parcel/watcher': false
  '@scarf/scarf': false
  esbuild: false
  fsevents: false
  unrs-resolver: false
