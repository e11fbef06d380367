#!/bin/sh
# Runs the sh blocks of docs/tutorial.md in the installation under $1, and checks what the page says
# about their results.
set -eu
PATH="$1/bin:$PATH"
cd "$1/share/merit"
page=$PWD/docs/tutorial.md

fail() {
  echo "test-tutorial: $1" >&2
  exit 1
}

figure() {
  sed -n "s/^ *\"$2\" : \([0-9]*\).*/\1/p" "$1" | head -n 1
}

mkdir -p build
awk '/^```/ { inside = ($0 == "```sh"); next } inside' "$page" >build/tutorial.sh
sh -eu build/tutorial.sh >build/tutorial.log 2>&1 || { cat build/tutorial.log; fail "a command failed"; }
cd build/tutorial

grep -qF "$(grep '^transform ' "$page")" ../tutorial.log || fail "explain prints another transform"
grep -q '<strong>Fetching the inputs' small.html || fail "the small build has another limit"
waiting=$(($(figure small.json waitingForRead0) + $(figure small.json waitingForRead1)))
[ $((3 * waiting)) -gt "$(figure small.json cycles)" ] ||
  fail "the small build does not wait for a read pipeline"
[ $((3 * $(figure large.json cycles))) -lt $((2 * $(figure small.json cycles))) ] ||
  fail "the large build is not much faster"
[ -s small.fst ] || fail "there is no waveform"
signals=$(sed -n '/^| Signal /,/^$/s/^| `\([^`]*\)`.*/\1/p' "$page")
for signal in ${signals:?}; do
  grep -qw "${signal##*.}" small/*.sv || fail "the RTL has no signal $signal"
done
grep -q '"gates" : [1-9]' area.json || fail "synth reported no gates"
