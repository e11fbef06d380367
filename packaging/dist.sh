#!/bin/sh
# Packs an installation that runs wherever it is unpacked.
set -eu
cd "$(dirname "$0")/.."

name=$(./merit --version | tr ' ' -)
rm -rf build/dist
DESTDIR=build/dist PREFIX=/$name packaging/install.sh
cd build/dist
tar -czf archive.part --sort=name --owner=0 --group=0 --numeric-owner "$name"
mv archive.part "$name.tar.gz"
rm -r "$name"
echo "wrote build/dist/$name.tar.gz"
