#ifndef SKYGLEAN_INPUT_SITES_SITES_H_
#define SKYGLEAN_INPUT_SITES_SITES_H_

#include <optional>
#include <string>

#include "input/points/file_options.h"
#include "skyglean/sites.h"

namespace skyglean::geo {

// ReadSites, for a file's bytes. Throws InputError.
SiteList ParseSites(std::string bytes, const std::string& file, const FileOptions& options = {},
                    const std::optional<GeoPoint>& origin = {});

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_SITES_SITES_H_
