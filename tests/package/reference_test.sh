# The reference page is what the declarations say today.
source "$(dirname "$0")/common.sh"

"$build_dir/bin/skyglean" list --format markdown | diff "$source_dir/docs/reference.md" - ||
  fail "run: build/bin/skyglean list --format markdown >docs/reference.md"
