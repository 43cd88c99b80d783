#ifndef SKYGLEAN_INPUT_TEXT_JSON_INPUT_H_
#define SKYGLEAN_INPUT_TEXT_JSON_INPUT_H_

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace skyglean::geo {

using Json = nlohmann::json;

bool LooksLikeJson(std::string_view text, const std::string& file);

// Throws InputError, also past the limits on nesting and size.
Json ParseJson(std::string_view text, const std::string& file);

// Null if there is no such member, or if `object` is something else.
const Json& Member(const Json& object, const char* key);

// Also from a number in quotes.
std::optional<double> NumberIn(const Json& value);

// A string or a number as text; anything else as nothing.
std::string TextIn(const Json& value);

}  // namespace skyglean::geo

#endif  // SKYGLEAN_INPUT_TEXT_JSON_INPUT_H_
