# Commands only parse and print, and CLI11 is slow to optimise.
add_compile_options($<$<CONFIG:Release,Sanitize>:-O0>)

# The Python package runs these too.
skyglean_sources(sources)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(skyglean_commands OBJECT ${sources})
target_include_directories(skyglean_commands PUBLIC ..)
target_link_libraries(skyglean_commands PUBLIC skyglean_internal)

add_executable(skyglean_cli main.cc)
set_target_properties(skyglean_cli PROPERTIES OUTPUT_NAME skyglean)
target_link_libraries(skyglean_cli PRIVATE skyglean_commands CLI11::CLI11)
add_dependencies(skyglean_cli skyglean_builtin)
