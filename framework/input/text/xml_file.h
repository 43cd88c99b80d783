#ifndef SKYGLEAN_INPUT_TEXT_XML_FILE_H_
#define SKYGLEAN_INPUT_TEXT_XML_FILE_H_

#include <cstddef>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace skyglean::geo {

// A parsed document. Entities of its own are not expanded, and nothing that it refers to is opened.
class XmlFile {
 public:
  // `text` is UTF-8. Throws InputError, also past the limits on nesting and size.
  // `parts` counts towards the latter, over all the documents of a file.
  XmlFile(std::string_view text, const std::string& file, std::size_t& parts);

  pugi::xml_node root() const { return document_.document_element(); }
  int LineOf(pugi::xml_node node) const;

 private:
  int LineAt(std::ptrdiff_t offset) const;

  pugi::xml_document document_;
  std::vector<int> line_ends_;
};

// These go by an element's name without its prefix.
std::string_view NameOf(pugi::xml_node node);
pugi::xml_node ChildNamed(pugi::xml_node parent, std::string_view name);
// In the document's order, but not those within one another.
std::vector<pugi::xml_node> ElementsNamed(pugi::xml_node top, std::string_view name);
// Trimmed; empty for a null node.
std::string_view TextOf(pugi::xml_node node);
// As XML again.
std::string Printed(pugi::xml_node node);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_XML_FILE_H_
