skyglean_add_tests()
add_dependencies(world_test skyglean_cli)
