#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "skyglean/sites.h"

namespace skyglean {

FixedPlacement::FixedPlacement(std::vector<Position> offsets) : offsets_(std::move(offsets)) {
  for (const Position& offset : offsets_) {
    radius_m_ = std::max(radius_m_, GroundDistance(offset, {}));
  }
}

FixedPlacement::FixedPlacement(const SiteList& sites, std::span<const int> members,
                               const Position& center) {
  for (const int member : members) {
    const SiteList::Entry& site = sites.entries[member];
    const Position offset = {site.position.x - center.x, site.position.y - center.y, 0};
    offsets_.insert(offsets_.end(), site.devices.value_or(1), offset);
    radius_m_ = std::max(radius_m_, GroundDistance(offset, {}));
    ids_.push_back(site.name);
    id_ends_.push_back(static_cast<int>(offsets_.size()));
  }
  // A name says more than a row's number, if it is the site's own.
  std::map<std::string_view, int> uses;
  for (const int member : members) ++uses[sites.entries[member].label];
  if (!sites.numbered || uses.size() < members.size() || uses.contains("")) return;
  for (std::size_t i = 0; i < members.size(); ++i) ids_[i] = sites.entries[members[i]].label;
}

void FixedPlacement::Place(Random /*random*/, std::span<Position> offsets) const {
  std::copy_n(offsets_.begin(), std::min(offsets_.size(), offsets.size()), offsets.begin());
}

double FixedPlacement::RadiusM(int /*devices*/) const { return radius_m_; }

std::optional<int> FixedPlacement::devices() const { return static_cast<int>(offsets_.size()); }

std::string FixedPlacement::device_id(int device) const {
  const auto end = std::ranges::upper_bound(id_ends_, device);
  if (end == id_ends_.end()) return "";
  const std::string& id = ids_[end - id_ends_.begin()];
  const int first = end == id_ends_.begin() ? 0 : *(end - 1);
  return *end - first == 1 ? id : id + "-" + std::to_string(device - first + 1);
}

}  // namespace skyglean
