# Each script gets the source and build folders, and works in a temporary folder outside both.
set(user_flags "-Wall -Wextra -Wno-missing-field-initializers -Werror")
if(SKYGLEAN_SANITIZE)
  string(APPEND user_flags " -fsanitize=${SKYGLEAN_SANITIZE}")
endif()

# The interpreter cannot load a sanitized package unaided; tests/python sees to that.
if(TARGET skyglean_python AND NOT SKYGLEAN_SANITIZE)
  set(python ${Python3_EXECUTABLE})
endif()
set(environment CXX=${CMAKE_CXX_COMPILER} "CXXFLAGS=${user_flags}" SKYGLEAN_PYTHON=${python})

file(GLOB scripts CONFIGURE_DEPENDS *_test.sh)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REGEX REPLACE "(.*)_test" "Package.\\1" name ${name})
  add_test(NAME ${name} COMMAND bash ${script} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES LABELS package TIMEOUT 600 SKIP_RETURN_CODE 77
                       RESOURCE_LOCK install_manifest
                       ENVIRONMENT "${environment}")
endforeach()
