skyglean_sources(sources)
add_executable(skyglean_cli ${sources})
set_target_properties(skyglean_cli PROPERTIES OUTPUT_NAME skyglean)
target_include_directories(skyglean_cli PRIVATE ..)
target_link_libraries(skyglean_cli PRIVATE skyglean_internal CLI11::CLI11)
# Commands only parse and print, and CLI11 is slow to optimise.
target_compile_options(skyglean_cli PRIVATE $<$<CONFIG:Release>:-O0>)
add_dependencies(skyglean_cli skyglean_builtin)
