#include "shieldsynth/spec/dfa_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// The words of a text, a line at a time, without comments and empty lines.
class Words {
 public:
  explicit Words(std::string_view text) : text_(text), line_(text.substr(0, 0)) {}

  bool next_line() {
    while (!text_.empty()) {
      const std::string_view whole = text_.substr(0, text_.find('\n'));
      text_.remove_prefix(std::min(whole.size() + 1, text_.size()));
      line_ = rest_ = trimmed(whole.substr(0, whole.find('#')));
      if (!line_.empty()) return true;
    }
    return false;
  }
  /// Empty at the end of the line.
  std::string_view next() {
    std::size_t end = 0;
    while (end < rest_.size() && !is_blank(rest_[end])) ++end;
    const std::string_view word = rest_.substr(0, end);
    while (end < rest_.size() && is_blank(rest_[end])) ++end;
    rest_.remove_prefix(end);
    return word;
  }
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }

  std::string_view text_;
  std::string_view line_;
  std::string_view rest_;
};

/// Saturates far above any number that the format can use.
std::optional<std::int64_t> as_integer(std::string_view word) {
  constexpr std::int64_t kHuge = 1LL << 56U;
  const bool negative = word.starts_with('-');
  if (negative || word.starts_with('+')) word.remove_prefix(1);
  if (word.empty()) return std::nullopt;
  std::int64_t value = 0;
  for (const char c : word) {
    if (c < '0' || c > '9') return std::nullopt;
    value = std::min(value * 10 + (c - '0'), kHuge);
  }
  return negative ? -value : value;
}

class DfaParser {
 public:
  DfaParser(const Source& source, const Context& context, Diagnostics& warnings)
      : source_(source), context_(context), warnings_(warnings), words_(source.text) {}

  DfaFile parse() {
    read_header();
    read_initial_state();
    read_unsafe_states();
    for (std::size_t lines = 0; words_.next_line(); ++lines) {
      if (lines % 4096 == 0) context_.check(lines);
      const std::string_view first = words_.next();
      const std::string_view second = words_.next();
      if (second.empty() || as_integer(second)) {
        read_edge(first, second);
      } else {
        read_name(first, second);
      }
    }
    check_names();
    check_counts();
    file_.unsafe.resize(file_.states.size());
    for (const std::uint32_t state : unsafe_) file_.unsafe[state] = true;
    return std::move(file_);
  }

 private:
  [[noreturn]] void fail(std::string_view at, const std::string& message) const {
    throw Error(Status::error, message, source_.locate(at));
  }
  void warn_once(bool& warned, std::string_view at, const char* message) {
    if (!std::exchange(warned, true)) {
      warnings_.push_back({Severity::warning, source_.locate(at), message});
    }
  }
  [[nodiscard]] std::uint64_t natural(std::string_view word, std::string_view what) const {
    const auto value = as_integer(word);
    if (word.empty()) fail(word, fmt::format("the line ends where {} should be", what));
    if (!value || *value < 0) fail(word, fmt::format("expected {}, not {}", what, in_quotes(word)));
    return static_cast<std::uint64_t>(*value);
  }
  std::uint32_t state(std::string_view word, std::string_view what) {
    const std::uint64_t number = natural(word, what);
    if (number > UINT32_MAX) fail(word, "this state's number does not fit in 32 bits");
    highest_state_ = std::max(highest_state_, number);
    return file_.states.intern(number);
  }
  void need_line(std::string_view what) {
    const std::string_view last = words_.line();
    if (!words_.next_line()) fail(last, fmt::format("the file is cut off before {}", what));
  }
  void need_line_end(std::string_view after) const {
    if (words_.rest().empty()) return;
    fail(words_.rest(), fmt::format("unexpected {} after {}", in_quotes(words_.rest()), after));
  }

  void read_header() {
    words_.next_line();
    file_.header = source_.locate(words_.line());
    words_.next();
    declared_states_ = natural(words_.next(), "the number of states");
    const std::uint64_t inputs = natural(words_.next(), "the number of inputs");
    const std::uint64_t outputs = natural(words_.next(), "the number of outputs");
    const std::string_view initial = words_.next();
    if (natural(initial, "the number of initial states") != 1) {
      fail(initial, "a deterministic automaton has exactly one initial state");
    }
    declared_unsafe_ = natural(words_.next(), "the number of final states");
    declared_edges_ = natural(words_.next(), "the number of edges");
    need_line_end("the header's six numbers");
    if (inputs + outputs > kMaxFileSignals) {
      throw Error(
          Status::limit,
          fmt::format("the header declares more signals than the limit of {}", kMaxFileSignals),
          file_.header);
    }
    file_.signals.resize(inputs + outputs);
    file_.predicates.resize(inputs + outputs);
    for (Signal& signal : std::span(file_.signals).subspan(inputs)) {
      signal.direction = Direction::output;
    }
  }

  void read_initial_state() {
    need_line("the initial state");
    file_.initial = source_.locate(words_.line());
    state(words_.next(), "the initial state");
    need_line_end("the initial state");
  }

  void read_unsafe_states() {
    while (unsafe_.size() < declared_unsafe_) {
      need_line("the final states");
      while (!words_.rest().empty()) unsafe_.push_back(state(words_.next(), "a final state"));
    }
    if (unsafe_.size() == declared_unsafe_) return;
    fail(words_.line(), fmt::format("the header declares {}, but with this line there are {}",
                                    counted(declared_unsafe_, "final state"), unsafe_.size()));
  }

  [[nodiscard]] std::size_t signal_index(std::string_view word, std::int64_t number) const {
    if (number < 1 || static_cast<std::size_t>(number) > file_.signals.size()) {
      fail(word, fmt::format("unknown signal {}: the header declares {}, numbered from 1",
                             in_quotes(word), counted(file_.signals.size(), "signal")));
    }
    return static_cast<std::size_t>(number) - 1;
  }

  void read_edge(std::string_view from, std::string_view to) {
    const auto offset = static_cast<std::uint32_t>(from.data() - source_.text.data());
    const DfaFile::Edge edge{state(from, "a state"),
                             state(to, "an edge's target or a signal's name"), offset};
    const std::size_t words = words_for(file_.signals.size());
    file_.literals.resize(file_.literals.size() + 2 * words);
    const BitRow low = std::span(file_.literals).last(2 * words).first(words);
    const BitRow high = std::span(file_.literals).last(words);
    while (!words_.rest().empty()) {
      const std::string_view word = words_.next();
      const auto literal = as_integer(word);
      if (!literal) fail(word, "expected a literal such as 2 or -2, not " + in_quotes(word));
      set_bit(*literal < 0 ? low : high, signal_index(word, std::abs(*literal)));
    }
    ++edge_lines_;
    if (!intersects(low, high)) return file_.edges.push_back(edge);
    warn_once(warned_of_contradiction_, words_.line(),
              "this edge wants a signal both high and low, so it matches nothing");
    file_.literals.resize(file_.literals.size() - 2 * words);
  }

  void read_name(std::string_view number, std::string_view name) {
    const auto value = static_cast<std::int64_t>(natural(number, "a state or a signal's number"));
    Signal& signal = file_.signals[signal_index(number, value)];
    const auto clash = [&](const Signal& earlier, const std::string& message) {
      throw Error(Status::error,
                  {{Severity::error, source_.locate(name), message},
                   {Severity::note, earlier.where, "this line was read as a signal's name too"}});
    };
    if (!signal.name.empty()) clash(signal, fmt::format("signal {} is named twice", value));
    if (const auto twin = std::ranges::find(file_.signals, name, &Signal::name);
        twin != file_.signals.end()) {
      clash(*twin, "two signals are named " + in_quotes(name));
    }
    signal.name = name;
    signal.where = locate_from_last_name(name);
    file_.predicates[signal_index(number, value)] = words_.rest();
  }

  /// Names come last, so counting lines from the top for each would read a large file many times.
  Location locate_from_last_name(std::string_view name) {
    const auto offset = static_cast<std::size_t>(name.data() - source_.text.data());
    const std::string_view text = source_.text;
    const std::size_t line_start = text.rfind('\n', offset) + 1;
    lines_counted_ += static_cast<std::size_t>(
        std::ranges::count(text.substr(counted_to_, line_start - counted_to_), '\n'));
    counted_to_ = line_start;
    const Source line{source_.name,
                      std::string(text.substr(line_start, text.find('\n', offset) - line_start))};
    Location where = line.locate(offset - line_start, name.size());
    where.line += lines_counted_;
    return where;
  }

  void check_names() const {
    const auto unnamed = std::ranges::find(file_.signals, "", &Signal::name);
    if (unnamed == file_.signals.end()) return;
    const std::string_view text = trimmed(source_.text);
    fail(text.substr(text.size()),
         fmt::format("the file ends without naming signal {}; is it cut off?",
                     unnamed - file_.signals.begin() + 1));
  }

  void check_counts() {
    if (declared_edges_ == edge_lines_ &&
        (declared_states_ == file_.states.size() || declared_states_ == highest_state_)) {
      return;
    }
    warnings_.push_back(
        {Severity::warning, file_.header,
         fmt::format("the header declares {} and {}, but the lines have {} and {}; using the lines",
                     counted(declared_states_, "state"), counted(declared_edges_, "edge"),
                     file_.states.size(), edge_lines_)});
  }

  const Source& source_;
  const Context& context_;
  Diagnostics& warnings_;
  Words words_;
  DfaFile file_;
  std::vector<std::uint32_t> unsafe_;
  std::uint64_t declared_states_ = 0;
  std::uint64_t declared_unsafe_ = 0;
  std::uint64_t declared_edges_ = 0;
  std::uint64_t highest_state_ = 0;
  std::uint64_t edge_lines_ = 0;
  std::size_t lines_counted_ = 0;
  std::size_t counted_to_ = 0;
  bool warned_of_contradiction_ = false;
};

}  // namespace

bool is_dfa(const Source& source) {
  Words words(source.text);
  if (!words.next_line()) return false;
  const std::string_view first = words.next();
  return first == "dfa" || first == "DFA";
}

DfaFile parse_dfa(const Source& source, const Context& context, Diagnostics& warnings) {
  return DfaParser(source, context, warnings).parse();
}

}  // namespace shieldsynth
