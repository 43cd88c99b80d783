# The Python package. It is left out if Python or pybind11 is missing, and under ThreadSanitizer,
# which would need an interpreter that is built with it too.
if(NOT SKYGLEAN_PYTHON OR SKYGLEAN_SANITIZE MATCHES thread)
  return()
endif()

# The system's NumPy and pandas serve the system's Python, whichever other one is first on PATH.
if(EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the package for")
endif()
find_package(Python3 3.9 QUIET COMPONENTS Interpreter Development.Module
             OPTIONAL_COMPONENTS Development.Embed)
find_path(SKYGLEAN_PYBIND11_INCLUDE pybind11/pybind11.h)
if(NOT Python3_FOUND OR NOT SKYGLEAN_PYBIND11_INCLUDE)
  message(NOTICE "The Python package is left out: it needs python3-dev and pybind11-dev.")
  return()
endif()
set(Python3_EXECUTABLE ${Python3_EXECUTABLE} CACHE FILEPATH "The Python to build the package for")

# As in an installation (PythonFolder in core/installation.h), with `python` as a short name for it.
set(package lib/python3/dist-packages/skyglean)
set(staged ${PROJECT_BINARY_DIR}/${package})
file(MAKE_DIRECTORY ${staged})
file(CREATE_LINK lib/python3/dist-packages ${PROJECT_BINARY_DIR}/python SYMBOLIC)

file(GLOB_RECURSE stale ${staged}/*.py ${staged}/*.pyi)
file(REMOVE ${staged}/py.typed ${stale})
file(GLOB_RECURSE modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/skyglean CONFIGURE_DEPENDS
     skyglean/*.py skyglean/*.pyi skyglean/py.typed)
foreach(module IN LISTS modules)
  cmake_path(GET module PARENT_PATH folder)
  file(MAKE_DIRECTORY ${staged}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/skyglean/${module} ${staged}/${module} SYMBOLIC)
  install(FILES skyglean/${module} DESTINATION ${package}/${folder})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS extension/*.cc)
file(GLOB model_sources CONFIGURE_DEPENDS extension/models/*.cc)
set_source_files_properties(${model_sources} PROPERTIES UNITY_GROUP models)
Python3_add_library(skyglean_python MODULE WITH_SOABI ${sources} ${model_sources})
# A wheel holds the rest of the installation inside the package, in _prefix.
set_target_properties(skyglean_python PROPERTIES
                      OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${staged}
                      INSTALL_RPATH "$ORIGIN/_prefix/lib;$ORIGIN/../../.."
                      CXX_VISIBILITY_PRESET hidden UNITY_BUILD_MODE GROUP
                      PYTHON_VERSION ${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR})
target_include_directories(skyglean_python PRIVATE ..)
target_include_directories(skyglean_python SYSTEM PRIVATE ${SKYGLEAN_PYBIND11_INCLUDE})
target_link_libraries(skyglean_python PRIVATE skyglean_commands)
# pybind11 is slow to optimise, and gains little beyond this.
target_compile_options(skyglean_python PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
add_dependencies(skyglean_python skyglean_builtin)
install(TARGETS skyglean_python DESTINATION ${package})

# The program loads this when a scenario lists a Python file (core/script.h).
if(Python3_Development.Embed_FOUND)
  add_library(skyglean_embedding MODULE embedding/start.cc)
  set_target_properties(skyglean_embedding PROPERTIES PREFIX "" OUTPUT_NAME python
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/skyglean)
  target_compile_definitions(skyglean_embedding PRIVATE
                             SKYGLEAN_PYTHON_PROGRAM="${Python3_EXECUTABLE}")
  target_link_libraries(skyglean_embedding PRIVATE skyglean_internal Python3::Python)
  add_dependencies(skyglean_python skyglean_embedding)
endif()
