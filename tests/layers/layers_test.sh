# A file of the framework includes only from its own line below and from earlier ones, so no parts
# depend on each other in a circle. A file belongs to the longest entry that its path starts with.
set -euo pipefail
cd "$1"

layers='
include/ skyglean/
kernel/
plugin/
model/
coding/
backhaul/
world/
results/
tables/
scenario/wording
geo/
analysis/
scenario/
analysis/analyze
planning/
trace/
report/
campaign/
analysis/optimize/
mpi/
bench/
api/'

grep -rE --include='*.h' --include='*.cc' '^#include "' -- * | grep -v '"absl/' |
  LAYERS=$layers awk -F '[:"]' '
    function layer(path, entry, best) {
      for (entry in lines) if (index(path, entry) == 1 && length(entry) > length(best)) best = entry
      if (best != "") return lines[best]
      print path " is in no layer; add its folder to layers_test.sh"
      exit failed = 1
    }
    BEGIN {
      for (line = split(ENVIRON["LAYERS"], text, "\n"); line > 0; --line) {
        for (i = split(text[line], entries, " "); i > 0; --i) lines[entries[i]] = line
      }
    }
    layer($3) > layer($1) { print $1 " includes " $3 ", which is in a later layer"; failed = 1 }
    END { exit failed }'
