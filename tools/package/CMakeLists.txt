# Installation, find_package(skyglean) and the Debian package. The build tree has the layout of an
# installation, and every file finds the others by a relative path, so any prefix works.
include(CMakePackageConfigHelpers)
include(skyglean-plugin.cmake)

add_executable(skyglean::cli ALIAS skyglean_cli)
# CMake would otherwise pad the path with an empty entry, which stands for the current folder.
set_target_properties(skyglean_cli PROPERTIES EXPORT_NAME cli INSTALL_RPATH $ORIGIN/../lib
                      BUILD_WITH_INSTALL_RPATH ON)
install(TARGETS skyglean skyglean_cli EXPORT skyglean-targets
        LIBRARY DESTINATION lib RUNTIME DESTINATION bin)

# Programs that were linked for plugin interface 1 ask for this library, which tells them what to do.
add_library(skyglean_retired MODULE retired_library.cc)
set_target_properties(skyglean_retired PROPERTIES OUTPUT_NAME skyglean SUFFIX .so.1
                      INSTALL_RPATH $ORIGIN)
target_link_options(skyglean_retired PRIVATE LINKER:-soname,libskyglean.so.1)
# It brings in the present library, since a program whose symbols are missing never gets that far.
target_link_libraries(skyglean_retired PRIVATE skyglean)
target_link_options(skyglean_retired PRIVATE LINKER:--no-as-needed)
add_dependencies(skyglean_builtin skyglean_retired)
install(TARGETS skyglean_retired DESTINATION lib)

# Installs each plugin and helper program that is built into lib/skyglean, from `folder` or below.
function(skyglean_install_helpers folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL "EXECUTABLE")
      get_target_property(place ${target} RUNTIME_OUTPUT_DIRECTORY)
    elseif(type MATCHES "^(MODULE|SHARED)_LIBRARY$")
      get_target_property(place ${target} LIBRARY_OUTPUT_DIRECTORY)
    else()
      continue()
    endif()
    file(RELATIVE_PATH destination ${PROJECT_BINARY_DIR} ${place})
    if(destination MATCHES "^lib/skyglean")
      file(RELATIVE_PATH to_library ${place} ${PROJECT_BINARY_DIR}/lib)
      set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/${to_library})
      install(TARGETS ${target} DESTINATION ${destination})
      set_property(GLOBAL APPEND PROPERTY skyglean_helpers ${target})
    endif()
  endforeach()
  get_directory_property(children DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(child IN LISTS children)
    skyglean_install_helpers(${child})
  endforeach()
endfunction()
skyglean_install_helpers(${PROJECT_SOURCE_DIR})

# Builds and installs the output of `skyglean generate KIND` as `file`, below the prefix.
add_custom_target(skyglean_generated ALL)
function(skyglean_generate kind file)
  get_property(helpers GLOBAL PROPERTY skyglean_helpers)
  cmake_path(GET file PARENT_PATH folder)
  set(output ${PROJECT_BINARY_DIR}/${file})
  add_custom_command(
    OUTPUT ${output} DEPENDS skyglean skyglean_cli ${helpers} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/${folder}
    COMMAND ${CMAKE_COMMAND} -E env --unset=SKYGLEAN_PLUGIN_PATH $<TARGET_FILE:skyglean_cli>
            generate ${kind} > ${output})
  target_sources(skyglean_generated PRIVATE ${output})
  install(FILES ${output} DESTINATION ${folder})
endfunction()
skyglean_generate(schema share/skyglean/scenario.schema.json)
skyglean_generate(completion share/bash-completion/completions/skyglean)
skyglean_generate(man share/man/man1/skyglean.1)

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/templates
     ${PROJECT_BINARY_DIR}/share/skyglean/templates SYMBOLIC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/framework/include/skyglean DESTINATION include)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios templates DESTINATION share/skyglean)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/skyglean OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/skyglean OPTIONAL)

set(package_folder lib/cmake/skyglean)
set(version_file ${PROJECT_BINARY_DIR}/${package_folder}/skyglean-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMajorVersion)
foreach(file skyglean-config.cmake skyglean-plugin.cmake)
  configure_file(${file} ${PROJECT_BINARY_DIR}/${package_folder}/${file} COPYONLY)
endforeach()
export(EXPORT skyglean-targets NAMESPACE skyglean::
       FILE ${PROJECT_BINARY_DIR}/${package_folder}/skyglean-targets.cmake)
install(EXPORT skyglean-targets NAMESPACE skyglean:: DESTINATION ${package_folder})
install(FILES skyglean-config.cmake skyglean-plugin.cmake ${version_file}
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR "")
  set(CPACK_PACKAGE_CONTACT "The Skyglean project")
  set(CPACK_PACKAGE_DESCRIPTION "The skyglean program with its models and example scenarios, and\n"
                                "the library, headers and CMake package for writing plugins.")
  string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # The shared libraries are found by dpkg-shlibdeps, which needs the packages dpkg-dev and file.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libabsl-dev)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake (>= 3.25), g++ (>= 4:12), make, gnuplot-nox")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
  if(TARGET skyglean_python)
    get_target_property(python skyglean_python PYTHON_VERSION)
    string(APPEND CPACK_PACKAGE_DESCRIPTION "\nIt includes the Python package skyglean.")
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
           ", python3 (>= ${python}~), python3 (<< ${python}.999), python3-numpy, python3-pandas")
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", python3-matplotlib")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/postinst
                                           ${CMAKE_CURRENT_SOURCE_DIR}/debian/prerm)
    set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  endif()
  include(CPack)
endif()
