#include "c_reals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "header_comment.hpp"
#include "phrases.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kCRealsTemplate =
#include "templates/reals.h.in.inc"
    ;

}  // namespace

std::string double_literal(double number) {
  const std::string text = number_text(number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

CReals::CReals(const std::string& prefix, const std::vector<Signal>& signals)
    : prefix_(prefix), signals_(signals) {
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (!signals[i].type.real) continue;
    signals_of_slots_.push_back(i);
    if (!signals[i].is_output()) ++inputs_;
  }
}

std::vector<std::string> CReals::names() const {
  if (empty()) return {};
  return {"reals", "last_number", prefix_ + "_reals", prefix_ + "_read_reals",
          prefix_ + "_send_reals"};
}

std::size_t CReals::slot_of(std::size_t signal) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(signals_of_slots_, signal) -
                                  signals_of_slots_.begin());
}

std::string CReals::sum_text(const RealSum& sum, std::span<const std::size_t> group) const {
  std::string total;
  const auto add = [&](double factor, const std::string& number) {
    total = total.empty() && factor == 1
                ? number
                : fmt::format("{}_plus({}, {}, {})", prefix_, total.empty() ? "0.0" : total,
                              double_literal(factor), number);
  };
  for (const auto& [place, factor] : sum.terms)
    add(factor, fmt::format("reals->number[{}]", slot_of(group[place])));
  if (total.empty() || sum.constant != 0) add(1, double_literal(sum.constant));
  return total;
}

std::string CReals::coding(std::size_t slot) const {
  const Signal& signal = signals_[signals_of_slots_[slot]];
  const RealForm& form = *signal.type.real;
  const std::string number = fmt::format("reals->number[{}]", slot);
  const std::string own = fmt::format("reals->code[{}]", slot);
  std::string text = fmt::format("  /* {} */\n", comment_text(signal.name));
  if (form.shape == RealForm::Shape::steps) {
    const auto [least, most] = code_range(signal.type);
    text +=
        c_statement(own + " =", fmt::format("{}_in_steps({}, {}.0, {}.0, {}, {}, &reals->mended)",
                                            prefix_, number, form.step.numerator(),
                                            form.step.denominator(), least, most));
    // The inputs come first, and one that is too large is read as the nearest value.
    return signal.is_output() ? text : text + "  reals->mended = false;\n";
  }
  if (form.shape == RealForm::Shape::output) {
    text += fmt::format("  {} = {}_is_nan({}) ? {} : 0;\n", own, prefix_, number, form.nan_code);
    for (const RealCell& cell : std::span(form.cells).subspan(1)) {
      text += fmt::format("  if ({} >= {}) {{ {} = {}; }}\n", number, double_literal(cell.start),
                          own, cell.code);
    }
    return text;
  }
  text += fmt::format("  {} = 0;\n", own);
  if (form.tests.empty()) return text;
  const std::vector<std::size_t> group = group_of(form, signals_);
  for (std::size_t node = 0; node < form.tests.size(); ++node) {
    const RealTest& test = form.tests[node];
    text += fmt::format("  if ({} == {}) {{\n    {} = ({} <\n        {}) ? {} : {};\n  }}\n", own,
                        node, own, sum_text(test.left, group), sum_text(test.right, group),
                        test.yes, test.no);
  }
  return text + fmt::format("  {0} = -1 - {0};\n", own);
}

std::string CReals::decoding(std::size_t slot, const std::string& field) const {
  const RealForm& form = *signals_[signals_of_slots_[slot]].type.real;
  if (form.shape == RealForm::Shape::steps) {
    return fmt::format("  {} = ((double)reals->sent[{}] * {}.0) / {}.0;\n", field, slot,
                       form.step.numerator(), form.step.denominator());
  }
  std::string text =
      fmt::format("  if (reals->sent[{0}] == reals->code[{0}]) {{\n    {1} = reals->number[{0}];\n",
                  slot, field);
  for (std::size_t i = 0; i < form.cases.size(); ++i) {
    text += i + 1 == form.cases.size() ? "  } else {\n"
                                       : fmt::format("  }} else if (reals->sent[{}] < {}) {{\n",
                                                     slot, form.cases[i + 1].first_code);
    text += fmt::format("    {} = {}_nearest(reals->number[{}], {}, {});\n", field, prefix_, slot,
                        double_literal(form.cases[i].low), double_literal(form.cases[i].high));
  }
  return text + "  }\n";
}

std::string CReals::functions(const SoftwareNames& names, std::span<const Flag> flags) const {
  if (empty()) return "";
  const std::size_t first_output = signals_.size() - names.corrected.size();
  std::string read = inputs_ == 0 ? "  (void)state;\n" : "";
  std::string send = inputs_ == signals_of_slots_.size() ? "  (void)out;\n" : read;
  for (std::size_t slot = 0; slot < signals_of_slots_.size(); ++slot) {
    const std::size_t signal = signals_of_slots_[slot];
    if (slot >= inputs_) {
      read += fmt::format("  reals->number[{}] = in->{};\n", slot, names.signals[signal]);
      send += decoding(slot, "out->" + names.corrected[signal - first_output]);
      continue;
    }
    read += fmt::format(
        "  reals->number[{0}] = {1}_is_nan(in->{2}) ? state->last_number[{0}] : in->{2};\n"
        "  reals->lost = reals->lost || {1}_is_nan(in->{2});\n",
        slot, prefix_, names.signals[signal]);
    send += fmt::format("  state->last_number[{0}] = reals->number[{0}];\n", slot);
  }
  for (std::size_t slot = 0; slot < signals_of_slots_.size(); ++slot) read += coding(slot);
  for (std::size_t i = 0; i < flags.size(); ++i) {
    if (flags[i].role != Flag::Role::status || flags[i].name == kRecovering) continue;
    send += fmt::format("  out->{0} = out->{0} || reals->{1};\n", names.flags[i],
                        flags[i].name == kDeviating ? "mended" : "lost");
  }
  return fill_slots(kCRealsTemplate, {{"m", prefix_},
                                      {"count", std::to_string(signals_of_slots_.size())},
                                      {"read", read},
                                      {"send", send}});
}

std::string CReals::init() const {
  std::string text;
  for (std::size_t slot = 0; slot < inputs_; ++slot) {
    text += fmt::format("  state->last_number[{}] = {};\n", slot,
                        double_literal(signals_[signals_of_slots_[slot]].type.real->from));
  }
  return text;
}

std::string CReals::reading() const {
  if (empty()) return "";
  return fmt::format("  {0}_reals reals;\n  {0}_read_reals(state, in, &reals);\n", prefix_);
}

std::string CReals::sending() const {
  return empty() ? "" : fmt::format("  {}_send_reals(state, &reals, out);\n", prefix_);
}

std::string CReals::code(std::size_t signal) const {
  const unsigned width = signals_[signal].type.width();
  if (width == 1) return fmt::format("reals.code[{}] != 0", slot_of(signal));
  return fmt::format("({})reals.code[{}] & 0x{}u", c_word_type(width), slot_of(signal),
                     Bits::ones(width).hexadecimal());
}

std::string CReals::sent(std::size_t signal) const {
  return fmt::format("reals.sent[{}]", slot_of(signal));
}

}  // namespace shieldsynth
