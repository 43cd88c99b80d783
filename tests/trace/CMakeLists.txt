skyglean_add_tests()
add_dependencies(trace_test skyglean_cli)
