if(NOT SKYGLEAN_BENCHMARKS)
  return()
endif()

find_package(benchmark REQUIRED)
pkg_check_modules(SimGrid REQUIRED IMPORTED_TARGET simgrid)

skyglean_sources(sources)
add_executable(skyglean_benchmark ${sources})
set_target_properties(skyglean_benchmark PROPERTIES OUTPUT_NAME skyglean-benchmark)
target_link_libraries(skyglean_benchmark PRIVATE skyglean_internal benchmark::benchmark_main
                                                 PkgConfig::SimGrid)
add_dependencies(skyglean_benchmark skyglean_builtin)
