cmake_minimum_required(VERSION 3.25)

file(STRINGS framework/include/skyglean/version.h version_line REGEX "kVersion")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
file(STRINGS framework/include/skyglean/version.h abi_line REGEX "kPluginAbi")
string(REGEX MATCH "[0-9]+" skyglean_abi "${abi_line}")
project(skyglean VERSION ${version} LANGUAGES C CXX
        DESCRIPTION "Co-simulation of UAVs that collect data from LoRa sensor clusters")

option(SKYGLEAN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SKYGLEAN_BENCHMARKS "Build the benchmarks" OFF)
option(SKYGLEAN_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(SKYGLEAN_MPI "Support mpirun, if Open MPI is found" ON)
option(SKYGLEAN_PYTHON "Build the Python package, if Python and pybind11 are found"
       ${PROJECT_IS_TOP_LEVEL})
option(SKYGLEAN_WERROR "Treat warnings as errors" OFF)
set(SKYGLEAN_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Most of the compile time goes into the libraries' headers, so each folder is compiled as one unit.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The settings let checkouts share a cache, and let it hold what uses a precompiled header.
find_program(SKYGLEAN_CCACHE ccache DOC "The compiler cache; OFF builds without one")
if(SKYGLEAN_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${SKYGLEAN_CCACHE})
endif()

# The build tree has the layout of an installation.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/skyglean)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_BINARY_DIR}/share/skyglean/scenarios
     SYMBOLIC)

# Fused multiply-add rounds differently, and results must not depend on the processor.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-semantic-interposition)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual
                    -Wno-missing-field-initializers $<$<BOOL:${SKYGLEAN_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wno-restrict)  # GCC 12 misreads "text" + std::string (bug 105329)
endif()
if(SKYGLEAN_SANITIZE)
  add_compile_options(-fsanitize=${SKYGLEAN_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SKYGLEAN_SANITIZE})
endif()

find_package(absl REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(GeographicLib REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET pugixml)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(xxHash REQUIRED IMPORTED_TARGET libxxhash)

# Sets `variable` to the sources in and below the current folder.
macro(skyglean_sources variable)
  file(GLOB_RECURSE ${variable} CONFIGURE_DEPENDS *.cc)
endmacro()

# Adds each folder below the current one that has a CMakeLists.txt.
function(skyglean_add_folders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

add_subdirectory(framework)
add_subdirectory(plugins)
add_subdirectory(tools)
if(SKYGLEAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
