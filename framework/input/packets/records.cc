#include "input/packets/records.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "core/wording.h"
#include "skyglean/error.h"
#include "skyglean/notice.h"

namespace skyglean::packets {
namespace {

std::string LooseSpelling(std::string_view name) {
  std::string spelling = absl::AsciiStrToLower(std::string(name));
  std::string digits = spelling;
  std::erase_if(digits, [](char c) { return c == ':' || c == '-' || c == ' '; });
  const bool eui =
      digits.size() == 16 && digits.find_first_not_of("0123456789abcdef") == std::string::npos;
  return eui ? digits : spelling;
}

}  // namespace

int Names::Add(const std::string& id, const std::string& alias) {
  const auto [entry, is_new] = by_id_.try_emplace(id, static_cast<int>(ids_.size()));
  if (is_new) {
    ids_.push_back(id);
    by_spelling_[LooseSpelling(id)] = entry->second;
    if (!alias.empty()) by_spelling_.emplace(LooseSpelling(alias), entry->second);
  }
  return entry->second;
}

std::optional<int> Names::Find(std::string_view name) const {
  if (const auto exact = by_id_.find(std::string(name)); exact != by_id_.end()) {
    return exact->second;
  }
  const auto entry = by_spelling_.find(LooseSpelling(name));
  return entry == by_spelling_.end() ? std::nullopt : std::optional(entry->second);
}

void Records::Add(const Record& record) {
  CheckRoom(1, record.line);
  rows.push_back(record);
}

void Records::CheckRoom(std::size_t count, int line) const {
  if (rows.size() + count <= kMaxFrames) return;
  Fail(line, absl::StrCat("the log passes the limit of ", kMaxFrames,
                          " frames, lost ones included; use a part of it"));
}

void Records::Fail(int line, const std::string& cause) const {
  throw InputError({file, line}, cause);
}

void Records::Warn(int line, const std::string& text) const { GiveNotice({file, line}, text); }

void Records::Warn(const Occurrences& occurrences, const std::string& text) const {
  if (occurrences.count == 0) return;
  Warn(occurrences.first_line, absl::StrCat(text, " (", occurrences.count, " in all)"));
}

bool Records::AnyPlace(End end, double Position::*axis) const {
  return std::ranges::any_of(rows,
                             [&](const Record& row) { return IsKnown(row.places[end].*axis); });
}

int Records::Named(End end, const std::string& name, const std::string& flag) const {
  if (const std::optional<int> index = names[end].Find(name)) return *index;
  const std::vector<std::string>& ids = names[end].ids();
  const bool nameless = ids.size() == 1 && ids.front().empty();
  Fail(0, absl::StrCat(flag, ": the log has no ", kEndWords[end], " ", InQuotes(name), "; ",
                       nameless ? "it names none" : Suggestion(name, ids)));
}

double UnitOfUnixTime(double time) {
  for (const double unit_s : {1e-3, 1e-6, 1e-9}) {
    if (IsUnixTime(time * unit_s)) return unit_s;
  }
  return 1;
}

}  // namespace skyglean::packets
