# skyglean_add_plugin(NAME SOURCE...) builds libNAME.so, which Skyglean can load. NAME is an ordinary
# target, to which target_link_libraries can add.
function(skyglean_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE skyglean::skyglean)
  # Hidden, so that two plugins may each have a class of the same name.
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden
                                           VISIBILITY_INLINES_HIDDEN ON)
  # Fused multiply-add rounds differently, and results must not depend on the processor. Without a
  # build type CMake would not optimise, and the plugin would slow every run.
  target_compile_options(${name} PRIVATE -ffp-contract=off $<$<CONFIG:>:-O2>)
endfunction()
