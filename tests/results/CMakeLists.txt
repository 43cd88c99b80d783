skyglean_add_tests()
