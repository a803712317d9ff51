#include "json_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <sstream>

#include <nlohmann/json.hpp>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

/// The parser tells no places, so they are taken from how far it has read its stream.
class JsonValue::Builder : public nlohmann::json::json_sax_t {
 public:
  explicit Builder(const Source& source) : source_(source), stream_(source.text) {}

  JsonValue build() {
    nlohmann::json::sax_parse(stream_, this);
    return std::move(root_);
  }

  bool null() override { return add(Type::null, ""); }
  bool boolean(bool value) override { return add(Type::boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add_number(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override {
    return add_number(std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return add_number(text);
  }
  bool string(string_t& text) override { return add(Type::string, std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return add(Type::object, ""); }
  bool start_array(std::size_t /*size*/) override { return add(Type::array, ""); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    pass_token();
    open_.pop_back();
    return true;
  }
  bool key(string_t& key) override {
    key_begin_ = pass_token();
    if (!open_.back().keys.insert(key).second) {
      throw Error(Status::error, fmt::format("the key {} is given twice", in_quotes(key)),
                  source_.locate(key_begin_, read_ - key_begin_));
    }
    key_ = std::move(key);
    return true;
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    // The message starts with the library's own code and place, and may end with a long quote.
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
    throw Error(Status::error,
                fmt::format("this is not valid JSON: {}", cause.substr(0, cause.find("; last"))),
                source_.locate(position - std::min<std::size_t>(position, 1)));
  }

 private:
  struct Open {
    JsonValue* value;
    std::set<std::string> keys;
  };

  /// Returns the offset of the token that the parser has just read.
  std::size_t pass_token() {
    const std::size_t begin = source_.text.find_first_not_of(" \t\n,:", read_);
    read_ = static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    return std::min(begin, read_);
  }

  JsonValue& append(Type type, std::string text) {
    if (++values_ > kMaxJsonValues) {
      throw Error(Status::limit,
                  fmt::format("the file has more values than the limit of {}", kMaxJsonValues),
                  source_.locate(read_));
    }
    JsonValue& value = open_.empty() ? root_ : open_.back().value->children_.emplace_back();
    value.source_ = &source_;
    value.type_ = type;
    value.begin_ = pass_token();
    value.end_ = read_;
    value.key_begin_ = key_begin_;
    value.key_ = std::exchange(key_, "");
    value.text_ = std::move(text);
    return value;
  }

  bool add_number(const std::string& text) {
    JsonValue& value = append(Type::number, text);
    value.end_ = value.begin_ + text.size();  // The parser has read one character more.
    return true;
  }

  bool add(Type type, std::string text) {
    JsonValue& value = append(type, std::move(text));
    if (value.text_.find('\0') != std::string::npos) value.refuse("a string cannot hold \\u0000");
    if (type != Type::array && type != Type::object) return true;
    if (open_.size() == kMaxJsonDepth) {
      throw Error(Status::limit,
                  fmt::format("the brackets are nested past the limit of {}", kMaxJsonDepth),
                  value.where());
    }
    open_.push_back({&value, {}});
    return true;
  }

  const Source& source_;
  std::istringstream stream_;
  std::size_t read_ = 0;
  std::size_t values_ = 0;
  std::size_t key_begin_ = 0;
  std::string key_;
  JsonValue root_;
  std::vector<Open> open_;
};

JsonValue JsonValue::parse(const Source& source) {
  if (trimmed(source.text).empty()) {
    throw Error(Status::error, "the file is empty", {source.name, 1, 1});
  }
  if (source.text.size() > kMaxJsonBytes) {
    throw Error(Status::limit,
                fmt::format("the file is larger than the limit of {}", format_bytes(kMaxJsonBytes)),
                {source.name});
  }
  return Builder(source).build();
}

void JsonValue::refuse(const std::string& message) const {
  throw Error(Status::error, message, where());
}

void JsonValue::refuse_key(const std::vector<std::string>& known) const {
  throw Error(Status::error,
              fmt::format("unknown key {}; the keys here are {}", in_quotes(key_), listed(known)),
              source_->locate(key_begin_, key_.size() + 2));
}

void JsonValue::require(bool holds, std::string_view wanted) const {
  if (holds) return;
  refuse(key_.empty() ? fmt::format("expected {}", wanted)
                      : fmt::format("{} must be {}", in_quotes(key_), wanted));
}

const std::string& JsonValue::scalar() const {
  require(is(Type::string) || is(Type::number) || is(Type::boolean), "a number, Boolean or string");
  return text_;
}

const std::string& JsonValue::string() const {
  require(is(Type::string), "a string");
  return text_;
}

bool JsonValue::boolean() const {
  require(is(Type::boolean), "true or false");
  return text_ == "true";
}

double JsonValue::number() const {
  require(is(Type::number), "a number");
  double value = 0;
  std::from_chars(text_.data(), text_.data() + text_.size(), value);
  return value;
}

std::uint64_t JsonValue::whole_number() const {
  const double value = is(Type::number) ? number() : -1;
  require(value >= 0 && value <= 0x1p53 && value == std::floor(value), "a whole number");
  return static_cast<std::uint64_t>(value);
}

Figure JsonValue::figure() const { return is(Type::null) ? Figure() : whole_number(); }

Status JsonValue::status() const {
  std::vector<std::string> names;
  for (int status = 0; status <= static_cast<int>(Status::internal); ++status) {
    names.emplace_back(status_name(static_cast<Status>(status)));
  }
  return static_cast<Status>(one_of(names));
}

std::size_t JsonValue::one_of(const std::vector<std::string>& names) const {
  const auto found = std::ranges::find(names, string());
  if (found == names.end()) {
    refuse(fmt::format("unknown value {}; the choices are {}", in_quotes(text_), listed(names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

std::span<const JsonValue> JsonValue::items() const {
  require(is(Type::array), "a list in square brackets");
  return children_;
}

std::span<const JsonValue> JsonValue::members() const {
  require(is(Type::object), "an object in braces");
  return children_;
}

const JsonValue* JsonValue::find(std::string_view key) const {
  for (const JsonValue& member : members()) {
    if (member.key_ == key) return &member;
  }
  return nullptr;
}

const JsonValue& JsonValue::at(std::string_view key) const {
  const JsonValue* member = find(key);
  if (member == nullptr) refuse(fmt::format("the key {} is missing", in_quotes(key)));
  return *member;
}

void JsonValue::check_schema() const {
  const JsonValue* schema = find("schema");
  if (schema == nullptr) refuse("the file does not give its version; add \"schema\": 1");
  if (schema->whole_number() != 1) {
    schema->refuse(fmt::format("this release reads schema 1, not {}", schema->text_));
  }
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace shieldsynth
