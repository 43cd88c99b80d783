# shellcheck shell=bash disable=SC2034
set -euo pipefail
source_dir=$1
build_dir=$2
unset SKYGLEAN_PLUGIN_PATH LD_LIBRARY_PATH CMAKE_PREFIX_PATH DESTDIR
work=$(mktemp -d)
cd "$work"

# Installing overwrites the list of files that the developer's own installation has left.
manifest=$build_dir/install_manifest.txt
if [ -e "$manifest" ]; then cp "$manifest" "$work/manifest"; fi
clean_up() {
  if [ -e "$work/manifest" ]; then cp "$work/manifest" "$manifest"; else rm -f "$manifest"; fi
  rm -rf "$work"
}
trap clean_up EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Checks the copy of Skyglean under the prefix $1.
check_installation() {
  local arguments=(run paper/wakeup.yaml --replications 50 --format csv)
  "$1/bin/skyglean" "${arguments[@]}" >installed.csv
  "$build_dir/bin/skyglean" "${arguments[@]}" | cmp - installed.csv
  grep -q '^1,tdma,all,delivery,1,' installed.csv || fail "the paper's experiment did not run"
  printf 'x,y\n500000,0\n' >utm.csv
  echo '{cluster_sites: {file: utm.csv, crs: "EPSG:32631"}, policies: {baseline: {}}}' >utm.yaml
  "$1/bin/skyglean" validate utm.yaml >/dev/null || fail "GDAL does not load"
  diff <(cd "$build_dir/lib/skyglean" && find . -type f | sort) \
       <(cd "$1/lib/skyglean" && find . -type f | sort) || fail "a plugin or helper is missing"
  if [ -n "${SKYGLEAN_PYTHON-}" ]; then
    PYTHONPATH=$1/lib/python3/dist-packages "$SKYGLEAN_PYTHON" -B - "$1" <<'PYTHON'
import pathlib, sys, pandas, skyglean
table = skyglean.run("paper/wakeup.yaml", replications=50)
assert table.equals(pandas.read_csv("installed.csv", float_precision="round_trip"))
skyglean.run("utm.yaml", replications=2)
assert pathlib.Path(skyglean.__file__).with_name("py.typed").exists()
loaded = [line for line in open("/proc/self/maps") if "libskyglean" in line]
assert loaded and all(str(pathlib.Path(sys.argv[1]).resolve()) in line for line in loaded), loaded
PYTHON
    local project
    project=$(mktemp -d -p .)
    "$1/bin/skyglean" new policy mine --python --out "$project" >/dev/null
    "$1/bin/skyglean" run "$project/scenario.yaml" --replications 5 >/dev/null ||
      fail "a policy in Python does not run"
  fi
  local file
  while read -r file; do
    if { ldd "$file" && readelf -d "$file"; } | grep -F -e "$build_dir/" -e 'not found'; then
      fail "$file needs the build tree"
    fi
  done < <(find "$1/bin" "$1/lib/skyglean" "$1"/lib/libskyglean* -type f)
  if grep -rF -e "$source_dir/" -e "$build_dir/" "$1/lib/cmake"; then
    fail "the CMake package needs the source or build tree"
  fi
}
