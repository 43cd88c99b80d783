# Each NAME_fuzzer.cc is a libFuzzer target. Run them all with tools/fuzz/run.
if(NOT SKYGLEAN_FUZZERS)
  return()
endif()
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "SKYGLEAN_FUZZERS needs Clang; tools/fuzz/run sets that up")
endif()

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(-fsanitize=fuzzer-no-link ${sanitizers} -gline-tables-only)
add_link_options(-fsanitize=fuzzer ${sanitizers})
include_directories(../../framework ../../framework/include ../../plugins)
link_libraries(absl::strings absl::str_format absl::time nlohmann_json::nlohmann_json yaml-cpp
               PkgConfig::GeographicLib PkgConfig::pugixml PkgConfig::uchardet PkgConfig::xxHash
               ${CMAKE_DL_LIBS})

# The fuzzers link instrumented copies of the folders that reading a scenario needs, and of the
# models that one can name without starting another process.
set(root ${PROJECT_SOURCE_DIR})
file(GLOB_RECURSE parts RELATIVE ${root} ${root}/framework/*/CMakeLists.txt
     ${root}/plugins/*/CMakeLists.txt)
list(FILTER parts INCLUDE REGEX "^(framework/(analysis|core|input|sim)|plugins)/")
list(TRANSFORM parts REPLACE "/CMakeLists.txt" "")
set(objects)
foreach(folder IN LISTS parts)
  if(folder MATCHES "^(framework/input/gdal|plugins/backhaul)")
    continue()
  endif()
  string(REPLACE / _ name fuzzed_${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/${folder}/*.cc)
  foreach(other IN LISTS parts)
    if(other MATCHES "^${folder}/")
      file(GLOB_RECURSE others ${root}/${other}/*.cc)
      list(REMOVE_ITEM sources ${others})
    endif()
  endforeach()
  add_library(${name} OBJECT ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  list(APPEND objects ${name})
endforeach()

add_custom_target(fuzzers)
file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cc)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${objects})
  add_dependencies(fuzzers ${name})
endforeach()
