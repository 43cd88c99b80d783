skyglean_add_tests()
add_dependencies(cli_test skyglean_cli)
