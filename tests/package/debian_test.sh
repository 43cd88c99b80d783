# The .deb, unpacked into a folder, runs and declares what it needs.
source "$(dirname "$0")/common.sh"

for tool in dpkg-deb dpkg-shlibdeps file; do
  command -v $tool >/dev/null || { echo "skipped: $tool is not installed"; exit 77; }
done
cpack --config "$build_dir/CPackConfig.cmake" -B "$work" -D CPACK_DEBIAN_COMPRESSION_TYPE=zstd
depends=$(dpkg-deb --field skyglean_*.deb Depends)
echo "Depends: $depends"
for package in libabsl-dev libc6 libgdal libsqlite3 libstdc++6 libyaml-cpp; do
  [[ $depends == *$package* ]] || fail "it does not depend on $package"
done
dpkg-deb --extract skyglean_*.deb root
if [ -e root/usr/lib/skyglean/skyglean-simgrid ]; then
  [[ $depends == *libsimgrid* ]] || fail "it does not depend on SimGrid"
fi
if [ -n "${SKYGLEAN_PYTHON-}" ]; then
  [[ $depends == *python3-pandas* ]] || fail "it does not depend on pandas"
fi
for file in skyglean/scenario.schema.json bash-completion/completions/skyglean man/man1/skyglean.1; do
  [ -s root/usr/share/$file ] || fail "it lacks $file"
done
check_installation "$work/root/usr"
