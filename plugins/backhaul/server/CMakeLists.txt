# SimGrid runs in a program of its own: it has one engine for each process, a clock that never
# resets, and it aborts on mistakes. Nothing else links it.
pkg_check_modules(SimGrid IMPORTED_TARGET simgrid>=3.32)
if(NOT SimGrid_FOUND)
  message(WARNING "SimGrid was not found, so the simgrid backhaul will refuse to run. "
                  "Install libsimgrid-dev.")
  return()
endif()

skyglean_sources(sources)
add_executable(skyglean_simgrid ${sources})
set_target_properties(skyglean_simgrid PROPERTIES
                      OUTPUT_NAME skyglean-simgrid
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/skyglean)
target_include_directories(skyglean_simgrid PRIVATE ../.. ${PROJECT_SOURCE_DIR}/framework/include)
target_link_libraries(skyglean_simgrid PRIVATE PkgConfig::SimGrid)
target_compile_options(skyglean_simgrid PRIVATE $<$<CONFIG:Release>:-O1>)
# Otherwise each replication would look up the same symbols again.
target_link_options(skyglean_simgrid PRIVATE LINKER:-z,now)
add_dependencies(skyglean_builtin skyglean_simgrid)
