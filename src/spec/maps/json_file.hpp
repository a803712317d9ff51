// A map's file in JSON, which may have comments, with the places of its lists' elements.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "chart.hpp"

namespace shieldsynth {

/// True if an object or a list comes first, comments aside.
bool starts_as_json(std::string_view text);

class JsonFile {
 public:
  /// Throws if the source, which must outlive it, is not JSON or is nested too deeply.
  JsonFile(const Source& source, const Context& context);

  [[nodiscard]] const nlohmann::json& root() const { return root_; }
  [[nodiscard]] Origin start() const;
  /// Where each element of `list` starts. It is the member `key` of an object that lies `depth`
  /// objects deep, with the one that starts at `within` at 1.
  [[nodiscard]] std::vector<Origin> origins(const nlohmann::json& list, std::string_view key,
                                            int depth, const Origin& within) const;

 private:
  const Source& source_;
  std::string text_;  ///< With spaces for the comments.
  nlohmann::json root_;
};

/// Null if `object` is no object or lacks the member.
const nlohmann::json& member_of(const nlohmann::json& object, const char* key);

/// A string without its quotes, nothing for null, and anything else as JSON.
std::string scalar_text(const nlohmann::json& value);

}  // namespace shieldsynth
