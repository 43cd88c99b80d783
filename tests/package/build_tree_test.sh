# A plugin builds against the build tree, for those who never install. CMake keeps the name "test".
source "$(dirname "$0")/common.sh"

"$build_dir/bin/skyglean" new policy test
cmake -S test -B test/build -DCMAKE_PREFIX_PATH="$build_dir" -DCMAKE_BUILD_TYPE=Debug
cmake --build test/build --target test_policy
"$build_dir/bin/skyglean" run test/scenario.yaml --replications 10 --format csv >results.csv
grep -q '^0.5,test,all,delivery,0.9' results.csv || fail "the policy did not run"
