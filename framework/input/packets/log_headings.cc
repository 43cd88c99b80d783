#include "input/packets/log_headings.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "core/wording.h"
#include "input/points/columns.h"
#include "input/text/cells.h"

namespace skyglean::packets {
namespace {

struct Vocabulary {
  const char* role;
  const char* stems;  // the best first
  const char* endings = "";
};

constexpr const char* kLengthEndings = "m metres meters km ft feet";
constexpr const char* kIdEndings = "eui id name";

constexpr auto kVocabularies = std::to_array<Vocabulary>({
    {"rssi",
     "rssi packetrssi pktrssi lorarssi rxrssi gatewayrssi gwrssi channelrssi rss rxpower "
     "receivedpower signalstrength rssiraw",
     "dbm db"},
    {"snr", "snr lorasnr lsnr packetsnr pktsnr rxsnr gatewaysnr gwsnr", "db"},
    {"received", "received delivered success ok crcok"},
    {"lost", "lost missed"},
    {"counter",
     "fcnt fcntup framecounter framecount counter seq seqno seqnum sequence sequencenumber "
     "packetcounter packetnumber packetno packetid pktid msgid frame packet cnt"},
    {"device", "dev device enddevice node sensor transmitter sender tx devaddr", kIdEndings},
    {"gateway", "gateway gw gtw receiver", kIdEndings},
    {"distance", "distance3d 3ddistance slantrange slantdistance distance dist range d",
     kLengthEndings},
    {"ground_distance",
     "grounddistance horizontaldistance distance2d 2ddistance groundrange hdist disth",
     kLengthEndings},
    {"elevation", "elevationangle elevangle elevationdeg elevationdegrees elevdeg", "deg degrees"},
    {"spreading_factor", "sf spreadingfactor datr datarate"},
    {"bandwidth", "bandwidth bw", "hz khz"},
    {"frequency", "frequency freq", "hz mhz"},
    {"power", "txpower transmitpower txpwr ptx", "dbm"},
});

// The words before or after a coordinate that say whose it is.
constexpr auto kOwners = std::to_array<Vocabulary>({
    {"device_", "device dev node sensor transmitter tx"},
    {"gateway_", "gateway gw gtw receiver rx"},
    {"", "uav drone"},
});
constexpr auto kCoordinates =
    std::to_array<const char*>({"latitude", "longitude", "x", "y", "altitude"});

std::vector<std::string> WordsOf(const char* text) { return absl::StrSplit(text, ' '); }

struct Meaning {
  std::string role;
  int rank = 0;  // the lower is the better
};

std::optional<Meaning> RadioMeaning(const std::string& letters) {
  for (const Vocabulary& vocabulary : kVocabularies) {
    const std::vector<std::string> endings = WordsOf(vocabulary.endings);
    int rank = 0;
    for (const std::string& stem : WordsOf(vocabulary.stems)) {
      rank += 10;
      if (!letters.starts_with(stem)) continue;
      if (letters == stem) return Meaning{vocabulary.role, rank};
      const auto ending = std::ranges::find(endings, letters.substr(stem.size()));
      if (ending == endings.end()) continue;
      return Meaning{vocabulary.role, rank + 1 + static_cast<int>(ending - endings.begin())};
    }
  }
  return std::nullopt;
}

std::optional<Meaning> PlaceMeaning(const std::string& text, const std::string& owner) {
  const geo::Heading heading = geo::ReadHeading(text);
  if (std::ranges::count(kCoordinates, std::string_view(geo::KeyOf(heading.column))) == 0) {
    return std::nullopt;
  }
  return Meaning{owner + geo::KeyOf(heading.column), heading.rank};
}

std::optional<Meaning> OwnedMeaning(const std::string& letters) {
  for (const Vocabulary& owner : kOwners) {
    for (const std::string& word : WordsOf(owner.stems)) {
      std::optional<Meaning> meaning;
      if (letters.starts_with(word))
        meaning = PlaceMeaning(letters.substr(word.size()), owner.role);
      if (!meaning && letters.ends_with(word)) {
        meaning = PlaceMeaning(letters.substr(0, letters.size() - word.size()), owner.role);
      }
      if (meaning) return meaning;
    }
  }
  return std::nullopt;
}

std::optional<Meaning> MeaningOf(const std::string& heading) {
  constexpr int kLastResort = 1000;
  const std::string letters = geo::LettersOf(heading);
  if (letters == "elevation" && heading.find("\u00B0") != std::string::npos) return {{"elevation"}};
  if (auto meaning = RadioMeaning(letters)) return meaning;
  if (auto meaning = PlaceMeaning(heading, "")) return meaning;
  if (auto meaning = OwnedMeaning(letters)) return meaning;
  const geo::Heading general = geo::ReadHeading(heading);
  if (general.column == geo::Column::kTime || general.column == geo::Column::kDate) {
    return Meaning{geo::KeyOf(general.column), general.rank};
  }
  if (letters == "receivedat" || letters == "publishedat") return Meaning{"time", kLastResort};
  if (letters.starts_with("distanceto") || letters.starts_with("distancefrom")) {
    return Meaning{"distance", kLastResort};
  }
  for (const char* reading : {"rssi", "snr"}) {
    if (letters.ends_with(reading)) return Meaning{reading, kLastResort};
  }
  // Flattened JSON has headings such as "uplink_message.f_cnt".
  const std::size_t dot = heading.rfind('.');
  if (dot == std::string::npos) return std::nullopt;
  std::optional<Meaning> field = RadioMeaning(geo::LettersOf(heading.substr(dot + 1)));
  if (field) field->rank += kLastResort;
  return field;
}

std::vector<std::string> AllRoles() {
  std::vector<std::string> roles = {"time", "date"};
  for (const Vocabulary& vocabulary : kVocabularies) roles.emplace_back(vocabulary.role);
  for (const Vocabulary& owner : kOwners) {
    for (const char* coordinate : kCoordinates) {
      roles.push_back(absl::StrCat(owner.role, coordinate));
    }
  }
  return roles;
}

}  // namespace

bool NamesRssi(const std::vector<std::string>& headings,
               const std::map<std::string, std::string>& chosen) {
  if (chosen.contains("rssi")) return geo::IndexOfHeading(headings, chosen.at("rssi")).has_value();
  return std::ranges::any_of(headings, [](const std::string& heading) {
    const std::optional<Meaning> meaning = MeaningOf(heading);
    return meaning && meaning->role == "rssi";
  });
}

HeadingMap MapHeadings(const std::vector<std::string>& headings,
                       const std::map<std::string, std::string>& chosen, const Location& header) {
  HeadingMap map;
  std::set<int> taken;
  const std::vector<std::string> roles = AllRoles();
  for (const auto& [role, heading] : chosen) {
    if (std::ranges::count(roles, role) == 0) {
      throw InputError("--column: nothing is called " + InQuotes(role) + "; " +
                       Suggestion(role, roles));
    }
    if (heading == "none") continue;
    const std::optional<int> index = geo::IndexOfHeading(headings, heading);
    if (!index) {
      throw InputError(
          header, absl::StrCat("--column ", role, ": no column is headed ", InQuotes(heading), "; ",
                               Suggestion(heading, headings)));
    }
    taken.insert(map[role] = *index);
  }
  std::map<std::string, std::multimap<int, int>> candidates;  // their indices by rank
  for (int index = 0; index < std::ssize(headings); ++index) {
    const std::optional<Meaning> meaning = MeaningOf(headings[index]);
    if (!meaning || taken.contains(index) || chosen.contains(meaning->role)) continue;
    candidates[meaning->role].emplace(meaning->rank, index);
  }
  for (const auto& [role, ranked] : candidates) {
    const auto [rank, index] = *ranked.begin();
    map[role] = index;
    // Any of several clocks will order the rows.
    if (ranked.count(rank) == 1 || role == "time") continue;
    throw InputError(header, absl::StrCat("both ", InQuotes(headings[index]), " and ",
                                          InQuotes(headings[std::next(ranked.begin())->second]),
                                          " could be the ", role, "; choose with --column ", role,
                                          "=HEADING, or rename one"));
  }
  return map;
}

}  // namespace skyglean::packets
