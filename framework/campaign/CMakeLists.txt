skyglean_add_part(SQLite::SQLite3 PkgConfig::xxHash Threads::Threads ${CMAKE_DL_LIBS})
