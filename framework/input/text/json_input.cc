#include "input/text/json_input.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "absl/strings/str_cat.h"
#include "input/text/cells.h"
#include "skyglean/error.h"

namespace skyglean::geo {
namespace {

constexpr int kMaxJsonDepth = 64;
constexpr int kMaxJsonValues = 4'000'000;

Location LocationAt(std::string_view text, std::size_t offset, const std::string& file) {
  const std::string_view before = text.substr(0, offset);
  return {file, 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')),
          static_cast<int>(before.size() - before.rfind('\n'))};
}

// A tree takes a hundred times the memory of its text, so this comes before building one.
void CheckJsonSize(std::string_view text, const std::string& file) {
  int depth = 0;
  int values = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      if (c == '\\') ++i;
      continue;
    }
    if (c == '[' || c == '{') ++depth;
    if (c == ']' || c == '}') --depth;
    if (c == '[' || c == '{' || c == ',') ++values;
    if (depth > kMaxJsonDepth || values > kMaxJsonValues) {
      throw InputError(LocationAt(text, i, file),
                       absl::StrCat("the JSON passes the limit of ", kMaxJsonDepth, " levels or ",
                                    kMaxJsonValues, " values"));
    }
  }
}

// The library's message, without its code and its own account of the place.
std::string JsonCause(const Json::exception& error) {
  const std::string_view message = error.what();
  const std::size_t colon = message.find(": ");
  const std::size_t start = (colon == std::string_view::npos ? message.find("] ") : colon) + 2;
  const std::string_view cause = message.substr(start, message.find("; last read") - start);
  return "not valid JSON: " + std::string(cause.substr(0, 200));
}

}  // namespace

bool LooksLikeJson(std::string_view text, const std::string& file) {
  if (file.ends_with("json")) return true;
  text = Trimmed(text);
  if (text.starts_with('[')) text = Trimmed(text.substr(1));
  return text.starts_with('{');
}

Json ParseJson(std::string_view text, const std::string& file) {
  CheckJsonSize(text, file);
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    throw InputError(LocationAt(text, error.byte - 1, file), JsonCause(error));
  } catch (const Json::exception& error) {
    throw InputError({.file = file}, JsonCause(error));
  }
}

const Json& Member(const Json& object, const char* key) {
  static const Json null;
  const auto member = object.find(key);
  return member == object.end() ? null : *member;
}

std::optional<double> NumberIn(const Json& value) {
  if (value.is_number()) return value.get<double>();
  return ParseUngrouped(TextIn(value));
}

std::string TextIn(const Json& value) {
  if (value.is_string()) return std::string(Trimmed(value.get_ref<const std::string&>()));
  if (!value.is_number()) return "";
  const std::optional<int> whole = AsInteger(value.get<double>());
  return whole ? absl::StrCat(*whole) : value.dump();
}

}  // namespace skyglean::geo
