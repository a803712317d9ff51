// JSON whose values know their places, so that a fault in a manifest is shown where it is.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/base/source.hpp"
#include "shieldsynth/batch/manifest.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxJsonBytes = 32U << 20U;
inline constexpr std::size_t kMaxJsonValues = 2'000'000;
inline constexpr std::size_t kMaxJsonDepth = 16;

/// The accessors throw `Status::error`, at the value's place, if it is not what they ask for.
class JsonValue {
 public:
  enum class Type : std::uint8_t { null, boolean, number, string, array, object };

  /// The source must outlive the tree. A key that is given twice is an error.
  static JsonValue parse(const Source& source);

  [[nodiscard]] bool is(Type type) const { return type_ == type; }
  /// Of a member of an object.
  [[nodiscard]] const std::string& key() const { return key_; }
  /// A string, number or Boolean, as it is written.
  [[nodiscard]] const std::string& scalar() const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::uint64_t whole_number() const;
  [[nodiscard]] Figure figure() const;
  [[nodiscard]] Status status() const;
  /// The index of this string among `names`.
  [[nodiscard]] std::size_t one_of(const std::vector<std::string>& names) const;
  [[nodiscard]] std::span<const JsonValue> items() const;
  [[nodiscard]] std::span<const JsonValue> members() const;
  /// Null if this object has no such member.
  [[nodiscard]] const JsonValue* find(std::string_view key) const;
  [[nodiscard]] const JsonValue& at(std::string_view key) const;

  /// Requires of this object that its `schema` is 1.
  void check_schema() const;
  [[nodiscard]] Location where() const { return source_->locate(begin_, end_ - begin_); }
  [[noreturn]] void refuse(const std::string& message) const;
  /// Refuses this member, at its key.
  [[noreturn]] void refuse_key(const std::vector<std::string>& known) const;

 private:
  class Builder;
  void require(bool holds, std::string_view wanted) const;

  const Source* source_ = nullptr;
  Type type_ = Type::null;
  std::size_t key_begin_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::string key_;
  std::string text_;
  std::vector<JsonValue> children_;
};

/// `text` as a JSON string, with U+FFFD for each byte that is not UTF-8.
std::string json_string(std::string_view text);

}  // namespace shieldsynth
