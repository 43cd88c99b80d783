#include "input/text/xml_file.h"

#include <algorithm>
#include <sstream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "input/text/cells.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

constexpr int kMaxXmlDepth = 64;
// Tags and attributes. Each takes some 64 bytes in the tree, however short it is.
constexpr std::size_t kMaxXmlParts = 6'000'000;

class DepthCheck : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& /*node*/) override { return depth() < kMaxXmlDepth; }
};

void CollectElements(pugi::xml_node top, std::string_view name,
                     std::vector<pugi::xml_node>& found) {
  for (const pugi::xml_node child : top.children()) {
    if (NameOf(child) == name) {
      found.push_back(child);
    } else {
      CollectElements(child, name, found);
    }
  }
}

}  // namespace

XmlFile::XmlFile(std::string_view text, const std::string& file, std::size_t& parts) {
  const auto too_large = [&] {
    return InputError({.file = file},
                      absl::StrCat("the XML passes the limit of ", kMaxXmlDepth, " levels or ",
                                   kMaxXmlParts, " tags, attributes and lines"));
  };
  parts += std::ranges::count_if(text, [](char c) { return c == '<' || c == '=' || c == '\n'; });
  if (parts > kMaxXmlParts) {
    throw too_large();
  }
  for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos; ++at) {
    line_ends_.push_back(static_cast<int>(at));
  }
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    throw InputError({file, LineAt(result.offset)},
                     absl::StrCat("not valid XML: ", result.description(),
                                  "; if the file was cut short, export it again"));
  }
  if (DepthCheck check; !document_.traverse(check)) throw too_large();
}

int XmlFile::LineOf(pugi::xml_node node) const { return LineAt(node.offset_debug()); }

int XmlFile::LineAt(std::ptrdiff_t offset) const {
  return 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin());
}

std::string_view NameOf(pugi::xml_node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

pugi::xml_node ChildNamed(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return NameOf(child) == name; });
}

std::vector<pugi::xml_node> ElementsNamed(pugi::xml_node top, std::string_view name) {
  std::vector<pugi::xml_node> found;
  CollectElements(top, name, found);
  return found;
}

std::string Printed(pugi::xml_node node) {
  std::ostringstream text;
  node.print(text, "", pugi::format_raw);
  return std::move(text).str();
}

std::string_view TextOf(pugi::xml_node node) { return Trimmed(node.text().get()); }

}  // namespace skyglean::geo
