#include "arithmetic.hpp"

#include <algorithm>

namespace shieldsynth::language {
namespace {

Node digit(const Word& word, std::size_t place) { return word[std::min(place, word.size() - 1)]; }

Word shortest(Word word) {
  while (word.size() > 1 && word.back() == word[word.size() - 2]) word.pop_back();
  return word;
}

}  // namespace

Word Arithmetic::constant(Integer value) {
  Word word;
  for (; value != 0 && value != -1; value >>= 1) word.push_back((value & 1) != 0 ? kTrue : kFalse);
  word.push_back(value != 0 ? kTrue : kFalse);
  return word;
}

Word Arithmetic::signal(std::size_t signal, std::size_t step) {
  const SignalType& type = timeline_.alphabet().signals()[signal].type;
  Word code;
  for (unsigned bit = 0; bit < type.width(); ++bit)
    code.push_back(timeline_.bit(signal, bit, step));
  if (!type.is_signed()) code.push_back(kFalse);
  const Word low = constant(type.low);
  const Word high = constant(type.high);
  return chosen(less(code, low), low, chosen(less(high, code), high, code));
}

Word Arithmetic::chosen(Node condition, const Word& then, const Word& otherwise) {
  Word word;
  for (std::size_t place = 0; place < std::max(then.size(), otherwise.size()); ++place) {
    word.push_back(timeline_.choose(condition, digit(then, place), digit(otherwise, place)));
  }
  return shortest(std::move(word));
}

Word Arithmetic::sum(const Word& a, const Word& b) {
  Word word;
  Node carry = kFalse;
  for (std::size_t place = 0; place <= std::max(a.size(), b.size()); ++place) {
    const Node differ = timeline_.difference(digit(a, place), digit(b, place));
    word.push_back(timeline_.difference(differ, carry));
    carry = timeline_.choose(differ, carry, digit(a, place));
  }
  return shortest(std::move(word));
}

Word Arithmetic::scaled(Word a, Integer factor) {
  if (factor < 0) {
    for (Node& bit : a) bit = timeline_.negation(bit);
    return scaled(sum(a, constant(1)), -factor);
  }
  Word total = constant(0);
  for (; factor != 0; factor >>= 1) {
    if ((factor & 1) != 0) total = sum(total, a);
    a.insert(a.begin(), kFalse);
  }
  return total;
}

Node Arithmetic::equal(const Word& a, const Word& b) {
  Node differ = kFalse;
  for (std::size_t place = 0; place < std::max(a.size(), b.size()); ++place) {
    differ = timeline_.disjunction(differ, timeline_.difference(digit(a, place), digit(b, place)));
  }
  return timeline_.negation(differ);
}

Node Arithmetic::less(const Word& a, const Word& b) {
  const std::size_t sign = std::max(a.size(), b.size()) - 1;
  Node result = kFalse;
  for (std::size_t place = 0; place <= sign; ++place) {
    const Node differ = timeline_.difference(digit(a, place), digit(b, place));
    result = timeline_.choose(differ, digit(place == sign ? a : b, place), result);
  }
  return result;
}

}  // namespace shieldsynth::language
