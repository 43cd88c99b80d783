skyglean_add_tests()
add_dependencies(report_test skyglean_cli)
