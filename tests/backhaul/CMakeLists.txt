skyglean_add_tests()
add_dependencies(backhaul_test skyglean_cli)
