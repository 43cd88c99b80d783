skyglean_add_tests()
add_dependencies(api_test skyglean_cli)
