skyglean_add_tests()
add_dependencies(analysis_test skyglean_cli)
