#include "verilog_phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace shieldsynth {
namespace {

HardwarePhrase verilog_number(const Bits& value, unsigned width) {
  if (width == 1) return {value.is_zero() ? "1'b0" : "1'b1"};
  if (value.width() > 64) return {fmt::format("{}'h{}", width, value.hexadecimal())};
  return {fmt::format("{}'d{}", width, value.word())};
}

HardwarePhrase verilog_signed_number(const Bits& value, unsigned width) {
  if (!value.bit(width - 1)) {
    return {fmt::format("{}'sd{}", width, value.decimal()), Binding::atom, Sort::with_sign};
  }
  return {fmt::format("-{}'sd{}", width, negated(value, width).decimal()), Binding::prefix,
          Sort::with_sign};
}

HardwarePhrase verilog_signed(const HardwarePhrase& phrase) {
  if (phrase.sort == Sort::with_sign) return phrase;
  return {"$signed(" + phrase.text + ")", Binding::atom, Sort::with_sign};
}

/// One unsigned operand makes a whole expression unsigned.
Sort common_sort(Sort a, Sort b) { return a == b ? a : Sort::plain; }

HardwarePhrase verilog_infix(const HardwarePhrase& left, Binding left_least, std::string_view sign,
                             const HardwarePhrase& right, Binding right_least, Binding binding) {
  return {filled_with(std::array{left.at(left_least), right.at(right_least)}, sign), binding,
          common_sort(left.sort, right.sort)};
}

}  // namespace

bool verilog_needs_name(const ir::Word& user, const ir::Word& operand) {
  return user.op == ir::Op::slice || (user.op == ir::Op::sign_extend && operand.width > 1);
}

HardwarePhrase VerilogPhrases::of(const Reading& reading, const Signal* like) {
  const unsigned width = module_.width(reading.id);
  HardwarePhrase phrase;
  if (reading.form == Reading::Form::name) {
    phrase = piece(reading.id, 0, width);
  } else if (reading.form == Reading::Form::operation) {
    phrase = operation(reading.id, like);
  } else if (reading.form == Reading::Form::comparison) {
    phrase = comparison(reading);
  } else {
    phrase = junction(reading);
  }
  if (!reading.is_inverted) return phrase;
  return {(width == 1 ? "!" : "~") + phrase.at(Binding::atom), Binding::prefix,
          width == 1 ? Sort::plain : phrase.sort};
}

HardwarePhrase VerilogPhrases::constant(const Bits& value, unsigned width,
                                        const Signal* like) const {
  if (const std::string* name = words_.code_name(like, value)) return {*name};
  if (like != nullptr && like->type.is_signed()) return verilog_signed_number(value, width);
  return verilog_number(value, width);
}

std::string VerilogPhrases::piece_text(ir::Id id, unsigned low, unsigned width) const {
  const std::string& name = words_.layout.names[id];
  if (width == module_.width(id)) return name;
  return width == 1 ? fmt::format("{}[{}]", name, low)
                    : fmt::format("{}[{}:{}]", name, low + width - 1, low);
}

HardwarePhrase VerilogPhrases::piece(ir::Id id, unsigned low, unsigned width) {
  read_[id].resize(module_.width(id));
  std::fill_n(read_[id].begin() + low, width, true);
  const HardwarePort* port = words_.port_of(id);
  const bool is_signed = port != nullptr && port->is_signed() && width == module_.width(id);
  return {piece_text(id, low, width), Binding::atom, is_signed ? Sort::with_sign : Sort::plain};
}

HardwarePhrase VerilogPhrases::operation(ir::Id id, const Signal* like) {
  const ir::Word& word = module_[id];
  const std::vector<ir::Id>& x = word.operands;
  if (words_.coded_as(id) != nullptr) like = words_.coded_as(id);
  switch (word.op) {
    case ir::Op::constant:
      return constant(*module_.constant(id), word.width, like);
    case ir::Op::slice:
      return piece(x[0], word.index, word.width);
    case ir::Op::concat:
      return concatenation(word);
    case ir::Op::zero_extend:
      return {fmt::format("{{{}, {}}}", verilog_number(0, word.width - module_.width(x[0])).text,
                          of(x[0]).text)};
    case ir::Op::sign_extend: {
      const unsigned had = module_.width(x[0]);
      if (had == 1) return {fmt::format("{{{}{{{}}}}}", word.width, of(x[0]).text)};
      std::string sign = piece(x[0], had - 1, 1).text;
      if (word.width > had + 1) sign = fmt::format("{{{}{{{}}}}}", word.width - had, sign);
      return {fmt::format("{{{}, {}}}", sign, of(x[0]).text)};
    }
    case ir::Op::bit_xor:
      return verilog_infix(of(x[0]), Binding::prefix, " ^", of(x[1]), Binding::prefix,
                           Binding::logic);
    case ir::Op::add:
    case ir::Op::subtract:
      return sum(word);
    case ir::Op::multiply:
    case ir::Op::divide:
      return verilog_infix(of(x[0]), Binding::product, word.op == ir::Op::multiply ? " *" : " /",
                           verilog_number(*module_.constant(x[1]), word.width), Binding::atom,
                           Binding::product);
    default:
      ensure(word.op == ir::Op::select, "a word with no expression has a name");
      return choice(word, like);
  }
}

HardwarePhrase VerilogPhrases::junction(const Reading& reading) {
  const bool is_bit = module_.width(reading.id) == 1;
  Sort sort = is_bit ? Sort::plain : Sort::with_sign;
  std::vector<std::string> texts;
  for (const Reading& part : reading.parts) {
    const HardwarePhrase phrase = of(part);
    sort = common_sort(sort, phrase.sort);
    texts.push_back(phrase.at(is_bit ? Binding::comparison : Binding::prefix));
  }
  const std::string_view sign = reading.form == Reading::Form::all ? " &&" : " ||";
  return {filled_with(texts, sign.substr(0, is_bit ? 3 : 2)), Binding::logic, sort};
}

HardwarePhrase VerilogPhrases::comparison(const Reading& reading) {
  constexpr std::array<std::string_view, 6> kSigns = {" ==", " !=", " <", " >=", " >", " <="};
  const ir::Op op = module_[reading.id].op;
  const Reading& last = reading.parts[1];
  HardwarePhrase left = of(reading.parts[0]);
  HardwarePhrase right = of(last, words_.coded_as(reading.parts[0].id));
  const bool by_sign =
      op == ir::Op::less_signed || (op == ir::Op::equal && left.sort == Sort::with_sign);
  if (const Bits* value = module_.constant(last.id); value != nullptr && by_sign) {
    right = verilog_signed_number(*value, module_.width(last.id));
  }
  if (op == ir::Op::less_signed) {
    left = verilog_signed(left);
    right = verilog_signed(right);
  } else if (op == ir::Op::less && common_sort(left.sort, right.sort) == Sort::with_sign) {
    left = {"$unsigned(" + left.text + ")"};
    right = {"$unsigned(" + right.text + ")"};
  }
  const std::string_view sign = kSigns.at(static_cast<std::size_t>(reading.relation));
  return {verilog_infix(left, Binding::sum, sign, right, Binding::sum, Binding::comparison).text,
          Binding::comparison};
}

HardwarePhrase VerilogPhrases::sum(const ir::Word& word) {
  const HardwarePhrase left = of(word.operands[0]);
  bool adds = word.op == ir::Op::add;
  HardwarePhrase right;
  if (const Bits* value = module_.constant(word.operands[1])) {
    const bool turns = adds && is_better_subtracted(*value, word.width);
    right = verilog_number(turns ? negated(*value, word.width) : *value, word.width);
    adds = adds && !turns;
  } else {
    right = of(word.operands[1]);
  }
  return verilog_infix(left, Binding::sum, adds ? " +" : " -", right, Binding::product,
                       Binding::sum);
}

HardwarePhrase VerilogPhrases::choice(const ir::Word& word, const Signal* like) {
  std::string text;
  Sort sort = Sort::with_sign;
  for (const ir::Word* link = &word;;) {
    const HardwarePhrase then = of(link->operands[1], like);
    sort = common_sort(sort, then.sort);
    text += filled_with(
        std::array{of(link->operands[0]).at(Binding::logic), then.at(Binding::logic)}, " ?");
    text += " :";
    text += kBreakAll;
    const ir::Id rest = link->operands[2];
    link = &module_[rest];
    if (link->op == ir::Op::select && words_.layout.names[rest].empty()) continue;
    const HardwarePhrase otherwise = of(rest, like);
    return {grouped(text + otherwise.text), Binding::choice, common_sort(sort, otherwise.sort)};
  }
}

HardwarePhrase VerilogPhrases::concatenation(const ir::Word& word) {
  std::vector<std::string> texts;
  for (const ir::Id operand : word.operands) texts.push_back(of(operand).text);
  std::ranges::reverse(texts);
  return {"{" + filled_with(texts, ",") + "}"};
}

std::vector<std::string> VerilogPhrases::unread(bool with_inputs) const {
  std::vector<std::string> pieces;
  for (std::uint32_t i = 0; i < read_.size(); ++i) {
    const ir::Id id{i};
    const HardwarePort* port = words_.port_of(id);
    if (words_.layout.names[id].empty() || (port != nullptr && (port->is_output || !with_inputs)))
      continue;
    const std::vector<bool>& read = read_[id];
    if (read.empty()) pieces.push_back(words_.layout.names[id]);
    for (unsigned low = 0, end = 0; low < read.size(); low = end) {
      while (end < read.size() && read[end] == read[low]) ++end;
      if (!read[low]) pieces.push_back(piece_text(id, low, end - low));
    }
  }
  return pieces;
}

}  // namespace shieldsynth
