#!/bin/sh
# Starts each library that uses native code or the JDK's insides, and fails if the JVM warns.
# SpinalHDL is one of them, and must write the RTL that generated/ holds.
set -eu
cd "$(dirname "$0")/.."
mkdir -p build

quiet() {
  if ! "$@" >build/jdk.log 2>&1 || grep -q 'WARNING\|VM warning' build/jdk.log; then
    cat build/jdk.log
    echo "test-jdk: this failed or warned: $*" >&2
    exit 1
  fi
}

quiet make check-generated
quiet ./merit run examples/threshold.merit --engine opencl
quiet ./merit explain /usr/share/libonnx-testdata/data/node/test_relu/model.onnx
echo "merit builds and runs with no warning on $("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version)"
