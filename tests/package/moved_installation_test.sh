# An installation works wherever it is moved, and its headers need no others of the project.
source "$(dirname "$0")/common.sh"

cmake --install "$build_dir" --prefix "$work/first" >/dev/null
mv first "second place"
check_installation "$work/second place"

ln -s "$work/second place/bin/skyglean" linked
./linked validate paper/wakeup.yaml >/dev/null

for header in "second place"/include/skyglean/*.h; do
  echo "#include <skyglean/$(basename "$header")>"
done >all.cc
"$CXX" -std=c++20 -fsyntax-only -I"second place/include" all.cc
