skyglean_add_tests()
add_dependencies(plugin_test skyglean_cli)

# Each source in libraries/ is a plugin, built with the call that users have.
file(GLOB libraries CONFIGURE_DEPENDS libraries/*.cc)
foreach(source IN LISTS libraries)
  cmake_path(GET source STEM name)
  skyglean_add_plugin(test_plugin_${name} ${source})
  set_target_properties(test_plugin_${name} PROPERTIES OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/plugins)
  add_dependencies(plugin_test test_plugin_${name})
endforeach()
