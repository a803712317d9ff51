#include "vhdl_phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace shieldsynth {
namespace {

/// What VHDL promises of a `natural`.
constexpr unsigned kNaturalBits = 31;

HardwarePhrase vhdl_converted(const HardwarePhrase& phrase, unsigned width, Sort sort) {
  constexpr std::array<std::string_view, 3> kTypes = {"unsigned", "signed", "std_logic_vector"};
  if (width == 1 || phrase.sort == sort) return phrase;
  return {fmt::format("{}({})", kTypes.at(static_cast<std::size_t>(sort)), phrase.text),
          Binding::atom, sort};
}

HardwarePhrase vhdl_number(const Bits& value, unsigned width, Sort sort) {
  if (width == 1) return {value.is_zero() ? "'0'" : "'1'"};
  if (value.width() > kNaturalBits) {
    return {fmt::format("{}x\"{}\"", width, value.hexadecimal()), Binding::atom, sort};
  }
  return {fmt::format("{}d\"{}\"", width, value.word()), Binding::atom, sort};
}

/// As a plain number, where VHDL has one so large.
HardwarePhrase vhdl_operand(const Bits& value, unsigned width, Sort sort) {
  const bool is_negative = sort == Sort::with_sign && value.bit(width - 1);
  const Bits size = is_negative ? negated(value, width) : value;
  if (size.width() > kNaturalBits || width == 1) return vhdl_number(value, width, sort);
  return {(is_negative ? "-" : "") + size.decimal(), is_negative ? Binding::sum : Binding::atom,
          sort};
}

}  // namespace

NeedsName vhdl_needs_name(const ir::Module& module) {
  return [&module](const ir::Word& user, const ir::Word& operand) {
    const bool is_last_arm = user.op == ir::Op::select && &operand == &module[user.operands[2]] &&
                             user.operands[2] != user.operands[0];
    return user.op == ir::Op::slice || (operand.op == ir::Op::select && !is_last_arm);
  };
}

std::string VhdlPhrases::value(Reading reading, Sort sort, const Signal* like) const {
  std::string text;
  while (reading.form == Reading::Form::operation && module_[reading.id].op == ir::Op::select) {
    const std::vector<ir::Id>& x = module_[reading.id].operands;
    if (words_.coded_as(reading.id) != nullptr) like = words_.coded_as(reading.id);
    text += filled_with(
        std::array{as(words_.use(x[1]), sort, like).text, "when " + of(words_.use(x[0])).text}, "");
    text += " else";
    text += kBreakAll;
    reading = words_.use(x[2]);
  }
  const std::string last = as(reading, sort, like).text;
  return text.empty() ? last : grouped(text + last);
}

Sort VhdlPhrases::sort_of(ir::Id id) const {
  const bool is_vector = words_.port_of(id) != nullptr || words_.coded_as(id) != nullptr;
  return is_vector ? Sort::port : Sort::plain;
}

HardwarePhrase VhdlPhrases::constant(const Bits& code, unsigned width, Sort sort,
                                     const Signal* like) const {
  const std::string* name = words_.code_name(like, code);
  if (name == nullptr) return vhdl_number(code, width, sort);
  return vhdl_converted({*name, Binding::atom, Sort::port}, width, sort);
}

HardwarePhrase VhdlPhrases::as(const Reading& reading, Sort sort, const Signal* like) const {
  const unsigned width = module_.width(reading.id);
  if (const Bits* known = module_.constant(reading.id)) {
    const Signal* own = words_.coded_as(reading.id);
    return constant(*known, width, sort, own != nullptr ? own : like);
  }
  return vhdl_converted(of(reading), width, sort);
}

HardwarePhrase VhdlPhrases::beside(const Reading& reading, Sort sort) const {
  const Bits* known = module_.constant(reading.id);
  return known != nullptr ? vhdl_operand(*known, module_.width(reading.id), sort)
                          : as(reading, sort);
}

HardwarePhrase VhdlPhrases::of(const Reading& reading) const {
  HardwarePhrase phrase;
  if (reading.form == Reading::Form::name) {
    phrase = piece(reading.id, 0, module_.width(reading.id));
  } else if (reading.form == Reading::Form::operation) {
    phrase = operation(reading.id);
  } else if (reading.form == Reading::Form::comparison) {
    phrase = comparison(reading);
  } else {
    phrase = logic(reading.parts, reading.form == Reading::Form::all ? " and" : " or");
  }
  if (!reading.is_inverted) return phrase;
  return {"not " + phrase.at(Binding::atom), Binding::prefix, phrase.sort};
}

HardwarePhrase VhdlPhrases::piece(ir::Id id, unsigned low, unsigned width) const {
  std::string text = words_.layout.names[id];
  if (width < module_.width(id)) {
    text +=
        width == 1 ? fmt::format("({})", low) : fmt::format("({} downto {})", low + width - 1, low);
  }
  return {text, Binding::atom, sort_of(id)};
}

HardwarePhrase VhdlPhrases::operation(ir::Id id) const {
  const ir::Word& word = module_[id];
  const std::vector<ir::Id>& x = word.operands;
  switch (word.op) {
    case ir::Op::constant:
      return vhdl_number(*module_.constant(id), word.width, Sort::plain);
    case ir::Op::slice:
      return piece(x[0], word.index, word.width);
    case ir::Op::concat: {
      std::vector<std::string> texts;
      texts.reserve(x.size());
      for (const ir::Id one : x)
        texts.push_back(as(words_.use(one), Sort::plain).at(Binding::atom));
      std::ranges::reverse(texts);
      return {"unsigned'(" + filled_with(texts, " &") + ")"};
    }
    case ir::Op::zero_extend:
    case ir::Op::sign_extend:
      return extension(word);
    case ir::Op::bit_xor:
      return logic({words_.use(x[0]), words_.use(x[1])}, " xor");
    default:
      ensure(word.op >= ir::Op::add && word.op <= ir::Op::divide, "a choice or table has a name");
      return arithmetic(word);
  }
}

HardwarePhrase VhdlPhrases::extension(const ir::Word& word) const {
  const Sort sort = word.op == ir::Op::sign_extend ? Sort::with_sign : Sort::plain;
  const HardwarePhrase inner = as(words_.use(word.operands[0]), sort);
  if (module_.width(word.operands[0]) > 1) {
    return {fmt::format("resize({}, {})", inner.text, word.width), Binding::atom, sort};
  }
  return {fmt::format("resize({}'(0 => {}), {})", sort == Sort::plain ? "unsigned" : "signed",
                      inner.text, word.width),
          Binding::atom, sort};
}

HardwarePhrase VhdlPhrases::arithmetic(const ir::Word& word) const {
  HardwarePhrase left = of(words_.use(word.operands[0]));
  const Bits* first = module_.constant(word.operands[0]);
  const Bits* second = module_.constant(word.operands[1]);
  // A product or quotient of one bit is by 1, or else is 0.
  if (word.width == 1) return second != nullptr && second->is_zero() ? HardwarePhrase{"'0'"} : left;
  if (word.op == ir::Op::multiply || word.op == ir::Op::divide) {
    const bool multiplies = word.op == ir::Op::multiply;
    const std::string text =
        fmt::format("{} {} {}", vhdl_converted(left, word.width, Sort::plain).at(Binding::product),
                    multiplies ? '*' : '/', beside(words_.use(word.operands[1]), Sort::plain).text);
    return multiplies ? HardwarePhrase{fmt::format("resize({}, {})", text, word.width)}
                      : HardwarePhrase{text, Binding::product};
  }
  const Sort sort = left.sort == Sort::with_sign ? Sort::with_sign : Sort::plain;
  left = first != nullptr ? vhdl_operand(*first, word.width, sort)
                          : vhdl_converted(left, word.width, sort);
  const bool adds = word.op == ir::Op::add;
  const bool turns = adds && second != nullptr && is_better_subtracted(*second, word.width);
  const HardwarePhrase right = turns ? vhdl_operand(negated(*second, word.width), word.width, sort)
                                     : beside(words_.use(word.operands[1]), sort);
  return {filled_with(std::array{left.at(Binding::sum), right.at(Binding::product)},
                      adds && !turns ? " +" : " -"),
          Binding::sum, sort};
}

HardwarePhrase VhdlPhrases::logic(const std::vector<Reading>& parts, std::string_view word) const {
  std::vector<std::string> texts;
  texts.reserve(parts.size());
  for (const Reading& part : parts) texts.push_back(as(part, Sort::plain).at(Binding::comparison));
  return {filled_with(texts, word), Binding::logic};
}

HardwarePhrase VhdlPhrases::comparison(const Reading& reading) const {
  constexpr std::array<std::string_view, 6> kSigns = {" ?=", " ?/=", " ?<", " ?>=", " ?>", " ?<="};
  const ir::Op op = module_[reading.id].op;
  const Reading& last = reading.parts[1];
  const unsigned width = module_.width(last.id);
  if (width == 1)
    return logic(reading.parts, reading.relation == Relation::equal ? " xnor" : " xor");

  const HardwarePhrase left = of(reading.parts[0]);
  const Signal* like = words_.coded_as(reading.parts[0].id);
  Sort sort = op == ir::Op::less_signed ? Sort::with_sign : Sort::plain;
  if (op == ir::Op::equal) {
    const HardwarePort* port = words_.port_of(reading.parts[0].id);
    sort = left.sort;
    if (sort == Sort::port && like == nullptr && module_.constant(last.id) != nullptr) {
      sort = port != nullptr && port->is_signed() ? Sort::with_sign : Sort::plain;
    }
  }
  const HardwarePhrase right = sort == Sort::port ? as(last, sort, like) : beside(last, sort);
  return {filled_with(std::array{vhdl_converted(left, width, sort).at(Binding::sum),
                                 right.at(Binding::sum)},
                      kSigns.at(static_cast<std::size_t>(reading.relation))),
          Binding::comparison};
}

}  // namespace shieldsynth
