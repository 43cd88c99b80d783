skyglean_add_models(${CMAKE_DL_LIBS})
add_subdirectory(server)
