#include "shieldsynth/trace/vcd_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include "shieldsynth/base/text.hpp"
#include "vcd_header.hpp"

namespace shieldsynth {
namespace {

/// What is sought after the signals.
enum VcdControl : std::uint8_t { kVcdClock, kVcdReset, kVcdEnable, kVcdOtherReset };

std::vector<VcdSought> sought_in_dump(const std::vector<Signal>& signals,
                                      const PortOptions& ports) {
  const PortNames names = port_names({.signals = signals}, ports);
  std::vector<VcdSought> sought;
  sought.reserve(signals.size() + 4);
  for (std::size_t i = 0; i < signals.size(); ++i) {
    sought.push_back({{names.signals[i], signals[i].name}});
  }
  sought.push_back({{ports.clock}});
  sought.push_back({{}, false});
  if (!names.reset.empty()) sought.back().names = {names.reset};
  sought.push_back({{}, ports.enable});
  if (ports.enable) sought.back().names = {"en"};
  sought.push_back({{"rst", "rst_n", "rstn", "reset", "reset_n", "resetn", "aresetn"}, false});
  return sought;
}

/// VHDL's weak levels count as 0 and 1. Returns 0 for what is no digit of a value.
char vcd_digit(char c) {
  if (c == '0' || c == '1') return c;
  if (c == 'L' || c == 'l') return '0';
  if (c == 'H' || c == 'h') return '1';
  if (c == 'Z' || c == 'z') return 'z';
  return std::string_view("xXuUwW-").find(c) == std::string_view::npos ? '\0' : 'x';
}

}  // namespace

class VcdReader::Changes {
 public:
  Changes(TextStream& stream, std::vector<Signal> signals, const PortOptions& ports,
          const std::string& scope, const Context& context, Diagnostics& warnings)
      : words_(stream, context),
        signals_(std::move(signals)),
        reset_(ports.reset),
        header_(read_vcd_header(words_, sought_in_dump(signals_, ports), scope, warnings)) {
    step_.values.resize(signals_.size());
    settle_reset(warnings);
    for (std::size_t i = 0; i < header_.found.size(); ++i) {
      const std::optional<VcdVariable>& variable = header_.found[i];
      wires_of_.push_back(variable ? &wires_[variable->code] : nullptr);
      if (!variable) continue;
      check_type(*variable, i < signals_.size() ? &signals_[i].type : nullptr);
      wires_of_.back()->width = variable->width;
    }
  }

  [[nodiscard]] const std::string& time_unit() const { return header_.time_unit; }

  const VcdStep* next() {
    while (!ended_) {
      const std::uint64_t later = read_changes();
      const bool stepped = judge_time();
      for (Wire* wire : changed_) {
        wire->before = wire->now;
        wire->changed = false;
      }
      changed_.clear();
      time_ = later;
      if (stepped) return &step_;
    }
    if (begun_) return nullptr;
    throw Error(Status::error,
                fmt::format("the dump has no step: {} never rises out of reset{}",
                            in_quotes(variable(signals_.size() + kVcdClock).name),
                            control(kVcdEnable) != nullptr ? " and enabled" : ""),
                {words_.here().file});
  }

 private:
  /// Its digits, with the highest first. Leading zeros may be left out.
  struct Wire {
    std::size_t width = 1;
    std::string before = "x";  ///< When the present time began.
    std::string now = "x";
    bool changed = false;
  };

  [[nodiscard]] const VcdVariable& variable(std::size_t index) const {
    return header_.found[index].value();
  }
  [[nodiscard]] const Wire* control(VcdControl which) const {
    return wires_of_[signals_.size() + which];
  }

  /// A signal that has a reset's name is no reset.
  void settle_reset(Diagnostics& warnings) {
    auto& reset = header_.found[signals_.size() + kVcdReset];
    auto& other = header_.found[signals_.size() + kVcdOtherReset];
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      if (reset && reset->name == variable(i).name) reset.reset();
      if (other && other->name == variable(i).name) other.reset();
    }
    if (other && !reset && reset_ != Reset::none) {
      warnings.push_back({Severity::warning, other->where,
                          in_quotes(other->name) +
                              " is not taken as the reset, so every clock edge is a step; the "
                              "reset is rst, or rst_n with --reset sync-low or async-low"});
    }
    other.reset();
  }

  /// `type` is null for the clock, the reset and the enable.
  static void check_type(const VcdVariable& variable, const SignalType* type) {
    const auto refuse = [&](const std::string& fault) {
      throw Error(Status::error, in_quotes(variable.name) + " " + fault, variable.where);
    };
    if (!variable.has_bits) refuse("is not dumped as bits");
    if (type == nullptr ? variable.width != 1 : variable.width < type->width()) {
      refuse(fmt::format("has {}, but needs {}", counted(variable.width, "bit"),
                         type == nullptr ? 1 : type->width()));
    }
  }

  /// Up to the next later time, which it returns.
  std::uint64_t read_changes() {
    for (std::string_view word = words_.next(); !word.empty(); word = words_.next()) {
      if (word[0] == '#') {
        const std::uint64_t time = read_time(word);
        if (time > time_) return time;
      } else if (word[0] == '$') {
        read_command(word);
      } else if (vcd_digit(word[0]) != '\0') {
        change(word.substr(0, 1), word.substr(1));
      } else if (std::string_view("bBrRsS").find(word[0]) != std::string_view::npos) {
        value_ = word.substr(word[0] == 'b' || word[0] == 'B' ? 1 : 0);
        change(value_, words_.next());
      } else {
        words_.fail("expected a time or a value, not " + in_quotes(word));
      }
    }
    ended_ = true;
    return time_;
  }

  [[nodiscard]] std::uint64_t read_time(std::string_view word) const {
    std::uint64_t time = 0;
    const char* end = word.data() + word.size();
    const auto read = std::from_chars(word.data() + 1, end, time);
    if (read.ec != std::errc() || read.ptr != end) words_.fail(in_quotes(word) + " is no time");
    if (time < time_) words_.fail(fmt::format("the time goes back from #{} to #{}", time_, time));
    return time;
  }

  void read_command(std::string_view word) {
    if (word == "$dumpoff") {
      off_ = true;
    } else if (word == "$dumpon") {
      if (std::exchange(off_, false) && begun_) {
        words_.fail("the dump was off before this $dumpon, so steps may be missing");
      }
    } else if (word != "$dumpvars" && word != "$dumpall" && word != "$end") {
      words_.rest_of_section();
    }
  }

  void change(std::string_view digits, std::string_view code) {
    if (code.empty()) words_.fail("this value has no variable's code; is the file cut off?");
    const auto found = wires_.find(code);
    if (found == wires_.end()) return;
    Wire& wire = found->second;
    wire.now.resize(digits.size());
    std::ranges::transform(digits, wire.now.begin(), vcd_digit);
    if (digits.empty() || digits.size() > wire.width || wire.now.find('\0') != std::string::npos) {
      words_.fail(
          fmt::format("{} is no value of {}", in_quotes(digits), counted(wire.width, "bit")));
    }
    if (!std::exchange(wire.changed, true)) changed_.push_back(&wire);
  }

  [[nodiscard]] std::string time_text() const {
    return std::to_string(time_) + (time_ == 0 ? "" : header_.time_zeros);
  }

  [[noreturn]] void fail_at_time(std::size_t index, const std::string& fault) const {
    throw Error(Status::error,
                fmt::format("at time {}{}{}, {} {}", time_text(), time_unit().empty() ? "" : " ",
                            time_unit(), in_quotes(variable(index).name), fault),
                words_.here());
  }

  /// Until the first step, a control may be unknown, as it is while a testbench starts.
  [[nodiscard]] std::optional<bool> level(VcdControl which, const std::string& digits) const {
    if (digits == "0" || digits == "1") return digits == "1";
    if (begun_) fail_at_time(signals_.size() + which, "is " + digits);
    return std::nullopt;
  }

  [[nodiscard]] bool in_reset(std::string Wire::*when) const {
    const Wire* reset = control(kVcdReset);
    return reset != nullptr && level(kVcdReset, reset->*when) != is_active_low(reset_);
  }

  /// Whether the changes of the present time make a step.
  bool judge_time() {
    if (off_) return false;
    const Wire* clock = control(kVcdClock);
    const Wire* enable = control(kVcdEnable);
    const bool rises = level(kVcdClock, clock->now) == true && clock->before == "0";
    bool stepped = false;
    if (rises && in_reset(&Wire::before)) {
      was_reset_ = true;
    } else if (rises && (enable == nullptr || level(kVcdEnable, enable->before) == true)) {
      for (std::size_t i = 0; i < signals_.size(); ++i) sample(i);
      step_.time = time_text();
      step_.after_reset = std::exchange(was_reset_, false) && begun_;
      begun_ = stepped = true;
    }
    if (is_asynchronous(reset_) && in_reset(&Wire::now)) was_reset_ = true;
    return stepped;
  }

  /// A variable may be wider than its signal, as a VHDL integer is, while its value fits.
  void sample(std::size_t signal) {
    const Wire& wire = *wires_of_[signal];
    const std::string& digits = wire.before;
    if (digits.find_first_not_of("01") != std::string::npos) {
      fail_at_time(signal,
                   fmt::format("is {} at a rising clock edge out of reset", in_quotes(digits)));
    }
    const SignalType& type = signals_[signal].type;
    const std::size_t width = type.width();
    const std::size_t spare = digits.size() - std::min(digits.size(), width);
    const bool negative = type.is_signed() && digits.size() >= width && digits[spare] == '1';
    if (digits.find(negative ? '0' : '1') < spare || (negative && digits.size() < wire.width)) {
      fail_at_time(signal, fmt::format("is {}, which does not fit in the signal's {}",
                                       in_quotes(digits), counted(width, "bit")));
    }
    Bits& value = step_.values[signal] = 0;
    for (std::size_t at = spare; at < digits.size(); ++at) {
      if (digits[at] == '1') value.set_bit(static_cast<unsigned>(digits.size() - 1 - at));
    }
  }

  VcdWords words_;
  std::vector<Signal> signals_;
  Reset reset_;
  VcdHeader header_;
  std::map<std::string, Wire, std::less<>> wires_;  ///< By code.
  std::vector<Wire*> wires_of_;                     ///< As `header_.found`.
  std::vector<Wire*> changed_;
  std::string value_;
  std::uint64_t time_ = 0;
  bool off_ = false;
  bool was_reset_ = false;
  bool begun_ = false;
  bool ended_ = false;
  VcdStep step_;
};

bool is_vcd(std::string_view start) {
  start = trimmed(start);
  return is_among(start.substr(0, start.find_first_of(" \t\n")),
                  " $date $version $timescale $comment $scope $var ");
}

VcdReader::VcdReader(TextStream& stream, std::vector<Signal> signals, const PortOptions& ports,
                     const std::string& scope, const Context& context, Diagnostics& warnings)
    : changes_(
          std::make_unique<Changes>(stream, std::move(signals), ports, scope, context, warnings)) {}

VcdReader::~VcdReader() = default;

const std::string& VcdReader::time_unit() const { return changes_->time_unit(); }

const VcdStep* VcdReader::next() { return changes_->next(); }

}  // namespace shieldsynth
