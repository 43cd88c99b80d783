skyglean_add_part(PkgConfig::uchardet PkgConfig::xxHash ${CMAKE_DL_LIBS})
