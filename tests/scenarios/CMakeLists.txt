skyglean_add_tests()
add_dependencies(scenarios_test skyglean_cli)
target_compile_definitions(scenarios_test PRIVATE
                           FINGERPRINT_FILE="${CMAKE_CURRENT_SOURCE_DIR}/fingerprints.txt")
