# Linking `skyglean` gives the public headers only. The program and the tests link
# `skyglean_internal`, which adds the rest.
add_library(skyglean SHARED)
add_library(skyglean::skyglean ALIAS skyglean)
target_include_directories(skyglean PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:include>)
target_compile_features(skyglean PUBLIC cxx_std_20)
target_link_options(skyglean PRIVATE LINKER:-Bsymbolic-functions)
# A program has the layouts of the headers built in, just as a plugin has.
set_target_properties(skyglean PROPERTIES SOVERSION ${skyglean_abi})

add_library(skyglean_internal INTERFACE)
target_include_directories(skyglean_internal INTERFACE . include)
target_link_libraries(skyglean_internal INTERFACE skyglean absl::strings absl::str_format
                                                  absl::statusor)

# Makes the current folder a part of the library. The arguments are the libraries that it needs.
# The part's target is `skyglean_` and the folder's name. It leaves out the subfolders that have a
# CMakeLists.txt of their own.
function(skyglean_add_part)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  skyglean_sources(sources)
  file(GLOB lists */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    file(GLOB_RECURSE others ${folder}/*.cc)
    list(REMOVE_ITEM sources ${others})
  endforeach()
  add_library(skyglean_${name} OBJECT ${sources})
  target_include_directories(skyglean_${name} PRIVATE ${skyglean_SOURCE_DIR}/framework
                                                      ${skyglean_SOURCE_DIR}/framework/include)
  target_link_libraries(skyglean_${name} PRIVATE absl::strings absl::str_format ${ARGN})
  target_link_libraries(skyglean PRIVATE $<BUILD_INTERFACE:skyglean_${name}>)
  # Only the simulation's inner loops repay the compile time of -O3.
  if(NOT name MATCHES "^(core|sim)$")
    target_compile_options(skyglean_${name} PRIVATE $<$<CONFIG:Release>:-O2>)
  else()
    # Packing neighbouring fields into vectors stalls on those that were just stored one by one.
    target_compile_options(skyglean_${name} PRIVATE -fno-tree-slp-vectorize)
  endif()
  # A sanitizer makes optimising slow, so it is kept for the parts in which tests spend their time.
  if(NOT name MATCHES "^(core|sim|analysis|input|bench|calibrate)$")
    target_compile_options(skyglean_${name} PRIVATE $<$<CONFIG:Sanitize>:-O0>)
  endif()
endfunction()

skyglean_add_folders()
