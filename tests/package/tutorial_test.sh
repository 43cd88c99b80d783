# Runs the `sh` blocks of the tutorial, for a user with an empty home and a finished build.
source "$(dirname "$0")/common.sh"

awk '/^```/ { inside = ($0 == "```sh"); next } inside' "$source_dir/docs/tutorial.md" >tutorial.sh
mkdir home checkout
ln -s "$build_dir" checkout/build
(cd checkout && HOME=$work/home bash -eux "$work/tutorial.sh") | tee transcript

# The output that the page shows is what its commands print, but for what is random.
shape() { sed -E 's/[-+]?[0-9]+(\.[0-9]+)?/0/g; s/ +/ /g; s/-{2,}/--/g; s/(worse|tie|better)$//'; }
awk '/^```/ { inside = ($0 == "```text"); next } inside' "$source_dir/docs/tutorial.md" | shape >shown
shape <transcript >printed
[ -s shown ] || fail "the tutorial shows no output"
if grep -vxFf printed shown; then fail "the tutorial shows these lines, but does not print them"; fi
