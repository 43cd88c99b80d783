skyglean_add_models(PkgConfig::xxHash ${CMAKE_DL_LIBS})
add_subdirectory(server)
