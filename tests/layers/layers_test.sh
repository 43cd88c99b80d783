# A folder of the framework includes only from itself and from folders to its left, and a built-in
# plugin includes nothing of the framework but its installed headers.
set -euo pipefail
cd "$1"
order=(include core sim analysis input output study)

status=0
# Reports each quoted include below the folder $1 that does not start with one of the names in $2.
allow() {
  if grep -rnE --include='*.h' --include='*.cc' '^#include "' "$1" |
    grep -vE "#include \"(absl|$2)/[^.]*\.h\""; then
    echo "$1 may include only from: $2"
    status=1
  fi
}

diff <(printf 'framework/%s/\n' "${order[@]}" | sort) <(printf '%s\n' framework/*/ | sort)
allowed=skyglean
for folder in "${order[@]}"; do
  [[ $folder == include ]] || allowed+="|$folder"
  allow "framework/$folder" "$allowed"
done
# The same holds among the folders of input.
allowed='skyglean|core|sim|analysis'
for folder in gdal geo text points terrain sites tracks missions packets scenario; do
  allowed+="|input/$folder"
  allow "framework/input/$folder" "$allowed"
done
for folder in plugins/*/; do allow "$folder" "skyglean|$(basename "$folder")"; done
exit $status
