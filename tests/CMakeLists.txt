find_package(GTest REQUIRED)
include(GoogleTest)

# The tests spend their time inside the library, so optimising them would only slow the build.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cc)
add_library(skyglean_test_support STATIC ${support_sources})
target_include_directories(skyglean_test_support PUBLIC .)
target_link_libraries(skyglean_test_support PUBLIC skyglean_internal GTest::gmock)

# Builds the *_test.cc files of the current folder as one program, FOLDER_test. The arguments are
# further libraries.
function(skyglean_add_tests)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS *_test.cc)
  add_executable(${name}_test ${sources})
  set_target_properties(${name}_test PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${name}_test PRIVATE skyglean_test_support GTest::gmock_main ${ARGN})
  add_dependencies(${name}_test skyglean_builtin)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

skyglean_add_folders()
