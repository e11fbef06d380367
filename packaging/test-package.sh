#!/bin/sh
# Uses the archive and an installation as a user would: under awkward paths, from another
# directory, and with the checkout that they came from deleted.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
unset DESTDIR
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM

fail() {
  echo "test-package: $1" >&2
  exit 1
}

check() {
  mkdir "$work/my project" && cd "$work/my project"
  "$1/bin/merit" generate --taus 1 --lanes 4 --acc-bits 16 --axi-bits 64 -o 'my rtl'
  [ -s 'my rtl/MeritZ.sv' ] && [ -s 'my rtl/merit_driver.c' ] || fail "generate wrote too little"
  set -- "$1" "$1/share/merit/examples/gemm.merit" 'my rtl/config.json'
  "$1/bin/merit" compile "$2" --config "$3" -o 'my rtl'
  "$1/bin/merit" run "$2" --config "$3" --report run.json >/dev/null
  grep -q '"mismatches" : 0' run.json || fail "the run did not match"
  grep -q _complete_merit "$1/share/bash-completion/completions/merit" || fail "no completion"
  for jar in "$1"/lib/merit/*.jar; do
    name=$(basename "$jar" | sed 's/-[0-9][0-9.]*\.jar$//')
    [ -d "$root/$name" ] || grep -qF "\`$name\`" "$1/share/merit/THIRD-PARTY.md" ||
      fail "packaging/THIRD-PARTY.md does not list $name"
  done
  cd "$root" && rm -r "$work/my project"
}

clone="$work/my clone"
prefix="$work/it's my prefix"
mkdir "$clone"
tar -c --format=posix --exclude=./.git --exclude=./build . | tar -x -C "$clone"
make -s -C "$clone" install PREFIX="$prefix"
touch "$prefix/lib/merit/stale.jar" "$prefix/bin/other"
make -s -C "$clone" install PREFIX="$prefix"
[ ! -e "$prefix/lib/merit/stale.jar" ] || fail "installing again kept an old jar"
rm -rf "$clone"
check "$prefix"

make -s uninstall PREFIX="$prefix"
[ "$(find "$prefix" -type f)" = "$prefix/bin/other" ] || fail "uninstall removed the wrong files"
mkdir "$prefix/lib/merit"
! make -s install PREFIX="$prefix" 2>/dev/null || fail "install replaced a folder of the user's"

mkdir "$work/my archive"
tar -xzf build/dist/merit-*.tar.gz -C "$work/my archive" --strip-components=1
check "$work/my archive"
packaging/test-tutorial.sh "$work/my archive"
echo "the installation, the archive and the tutorial work"
