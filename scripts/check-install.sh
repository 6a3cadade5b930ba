#!/usr/bin/env bash
# Installs the committed tree as users do, from a tarball and from a git URL, and runs it outside the checkout.
# It uses the Node on PATH outside npm, so run it once under the oldest Node that is supported. Needs the registry.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
PATH=$(tr ':' '\n' <<<"$PATH" | grep -v 'node_modules/\.bin' | paste -sd:)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export AZIMUTH_DATA="$work/data"

try() {
  local azimuth=$1
  "$azimuth" simulate paper --rest 100 --duration 400 -o drive.azdb
  "$azimuth" analyze drive.azdb | grep 'RMS'
  "$azimuth" serve >address &
  until [ -s address ]; do kill -0 $! && sleep 0.2; done
  node -e 'fetch(process.argv[1], { redirect: "manual" }).then(({ status }) => process.exit(status < 400 ? 0 : 1))' "$(cat address)"
  kill $! && wait $!
  rm address drive.azdb
}

npm install --global --prefix "$work/from-tarball" "$work/$(cd "$checkout" && npm pack --silent --pack-destination "$work" | tail -n 1)"
try from-tarball/bin/azimuth
npm install --global --prefix "$work/from-git" "git+file://$checkout"
try from-git/bin/azimuth
echo "Both installs work under Node $(node --version)."
