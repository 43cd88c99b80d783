skyglean_add_tests()
add_dependencies(campaign_test skyglean_cli)
target_compile_definitions(campaign_test PRIVATE
                           SKYGLEAN_STORE_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/stores")
