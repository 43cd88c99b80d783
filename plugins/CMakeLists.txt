# The built-in models: an ordinary plugin library, which sees only the public headers.
add_library(skyglean_builtin MODULE)
set_target_properties(skyglean_builtin PROPERTIES
                      PREFIX "" OUTPUT_NAME builtin
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/skyglean/plugins)
target_link_libraries(skyglean_builtin PRIVATE skyglean)

# Adds the models of the current folder. The arguments are the libraries that they need. The
# folder's target is `skyglean_plugins_` and its name.
function(skyglean_add_models)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_library(skyglean_plugins_${name} OBJECT ${sources})
  target_include_directories(skyglean_plugins_${name} PRIVATE ${skyglean_SOURCE_DIR}/plugins)
  target_link_libraries(skyglean_plugins_${name} PRIVATE skyglean absl::strings absl::str_format
                                                         ${ARGN})
  set_target_properties(skyglean_plugins_${name} PROPERTIES CXX_VISIBILITY_PRESET hidden)
  target_link_libraries(skyglean_builtin PRIVATE skyglean_plugins_${name})
  # As for the framework's parts.
  if(NOT name MATCHES "^(policy|channel|routing)$")
    target_compile_options(skyglean_plugins_${name} PRIVATE $<$<CONFIG:Sanitize>:-O0>)
  endif()
endfunction()

skyglean_add_folders()
