#!/bin/sh
# Installs the modules in a repository of their own, and tests examples/maven against it.
# Every other group there is a link into the user's repository, so little is downloaded again.
set -eu
cd "$(dirname "$0")/.."

repository=$PWD/build/maven-repository
rm -rf "$repository/merit" examples/maven/target
mkdir -p "$repository"
for group in "$HOME"/.m2/repository/*; do
  name=$(basename "$group")
  if [ -d "$group" ] && [ "$name" != merit ] && [ ! -e "$repository/$name" ]; then
    ln -s "$group" "$repository/$name"
  fi
done

${MVN:-mvn} -Dmaven.repo.local="$repository" install -Dmaven.test.skip -pl verif -am
${MVN:-mvn} -Dmaven.repo.local="$repository" -f examples/maven/pom.xml test
echo "the Maven example passes"
