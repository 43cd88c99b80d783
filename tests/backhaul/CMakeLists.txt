skyglean_add_tests()
add_dependencies(backhaul_test skyglean_cli)

add_library(test_other_allocator MODULE other_allocator.cc)
set_target_properties(test_other_allocator PROPERTIES
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_dependencies(backhaul_test test_other_allocator)
target_compile_definitions(backhaul_test PRIVATE
                           SKYGLEAN_OTHER_ALLOCATOR="$<TARGET_FILE:test_other_allocator>")
