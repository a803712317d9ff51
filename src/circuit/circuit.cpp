#include "shieldsynth/circuit/circuit.hpp"

#include <array>

namespace shieldsynth {

std::string_view part_name(Section part) {
  constexpr std::array<std::string_view, 5> kNames = {"monitor", "choice", "true state", "fallback",
                                                      "status"};
  return kNames.at(static_cast<std::size_t>(part));
}

std::vector<WordId> port_words(const Circuit& circuit) {
  std::vector<WordId> words;
  for (const Bus& bus : circuit.corrected) {
    for (const WordBit& bit : bus) words.push_back(bit.word);
  }
  for (const auto& flag : {circuit.deviating, circuit.recovering, circuit.assumption_broken}) {
    if (flag) words.push_back(*flag);
  }
  return words;
}

std::vector<bool> words_needed(const Circuit& circuit, std::span<const WordId> results,
                               bool through_registers) {
  std::vector<std::vector<WordId>> sources(circuit.widths.size());
  for (const Lookup& lookup : circuit.lookups) {
    sources[lookup.result] = lookup.copies;
    for (const WordBit& read : lookup.reads) sources[lookup.result].push_back(read.word);
  }
  if (through_registers) {
    for (const Register& held : circuit.registers) sources[held.present] = {held.next};
  }
  std::vector<bool> needed(circuit.widths.size());
  std::vector<WordId> pending(results.begin(), results.end());
  while (!pending.empty()) {
    const WordId word = pending.back();
    pending.pop_back();
    if (needed[word]) continue;
    needed[word] = true;
    pending.insert(pending.end(), sources[word].begin(), sources[word].end());
  }
  return needed;
}

}  // namespace shieldsynth
