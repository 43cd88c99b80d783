skyglean_add_part(PkgConfig::GeographicLib nlohmann_json::nlohmann_json absl::time
                  PkgConfig::pugixml ${CMAKE_DL_LIBS})
skyglean_add_folders()
