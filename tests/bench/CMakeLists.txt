skyglean_add_tests()
add_dependencies(bench_test skyglean_cli)
