skyglean_add_tests()
add_dependencies(scenario_test skyglean_cli)
