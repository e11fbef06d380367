#!/bin/sh
# Copies the built checkout to $DESTDIR$PREFIX, in place of any earlier installation there.
# With --remove, only deletes that installation.
set -eu

: "${PREFIX:?name the folder, as in: make install PREFIX=/usr/local}"
# Not every shell expands the tilde of `make install PREFIX=~/x`.
case $PREFIX in
\~ | \~/*) PREFIX=$HOME${PREFIX#\~} ;;
esac
to=$(realpath -m -- "${DESTDIR:-}$PREFIX")
cd "$(dirname "$0")/.."
completion=share/bash-completion/completions/merit

# A folder that only shares our name, such as a clone in PREFIX/lib, is not ours to delete.
for folder in lib/merit share/merit; do
  if [ -e "$to/$folder" ] && [ ! -f "$to/$folder/.installed" ]; then
    echo "$to/$folder is not an installation of merit; move it, or choose another PREFIX" >&2
    exit 2
  fi
done

remove() {
  rm -rf "$to/lib/merit" "$to/share/merit"
  rm -f "$to/bin/merit" "$to/$completion"
}

if [ "${1:-}" = --remove ]; then
  remove
  exit
fi

umask 022
mkdir -p "$to/bin" "$to/lib" "$to/$(dirname $completion)"
new=$(mktemp -d "$to/lib/.merit-new-XXXXXX")
trap 'rm -rf "$new"' EXIT
trap 'exit 1' HUP INT TERM

mkdir "$new/lib" "$new/share"
touch "$new/lib/.installed" "$new/share/.installed"
cp cli/target/lib/*.jar "$new/lib"
cp -R README.md LICENSE packaging/THIRD-PARTY.md packaging/licenses docs examples generated "$new/share"
rm -rf "$new/share/examples/maven/target"
./merit completion >"$new/completion"
install merit "$new/merit"

remove
mv "$new/lib" "$to/lib/merit"
mv "$new/share" "$to/share/merit"
mv "$new/completion" "$to/$completion"
mv "$new/merit" "$to/bin/merit"

# Archived classes shorten every start, but only at the path where they were archived.
if [ -z "${DESTDIR:-}" ]; then
  cd "$to/lib/merit"
  MERIT_JAVA_OPTS=-XX:ArchiveClassesAtExit=classes.jsa "$to/bin/merit" run \
    "$to/share/merit/examples/gemm.merit" --engine golden --report /dev/null >/dev/null
  printf 'installed %s\n' "$to/bin/merit"
fi
