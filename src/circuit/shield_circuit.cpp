#include "shieldsynth/circuit/shield_circuit.hpp"

#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {

std::optional<ir::Id> ShieldCircuit::status(std::string_view name) const {
  for (const Flag& flag : flags) {
    if (flag.role == Flag::Role::status && flag.name == name) return flag.value;
  }
  return std::nullopt;
}

std::vector<ir::Id> ShieldCircuit::ports() const {
  std::vector<ir::Id> words = corrected;
  for (const Flag& flag : flags) words.push_back(flag.value);
  return words;
}

std::vector<ir::Id*> words_of(ShieldCircuit& circuit) {
  std::vector<ir::Id*> results{&circuit.allowed};
  if (circuit.misstep) results.push_back(&*circuit.misstep);
  for (ir::Id& word : circuit.corrected) results.push_back(&word);
  for (Flag& flag : circuit.flags) results.push_back(&flag.value);
  for (GoalWords& goal : circuit.goals)
    results.insert(results.end(), {&goal.met, &goal.overdue, &goal.served, &goal.allowed});
  if (auto& restart = circuit.restart)
    results.insert(results.end(), {&restart->tries, &restart->fails});
  return results;
}

ShieldCircuit swept(ShieldCircuit circuit) {
  circuit.module = ir::swept(circuit.module, words_of(circuit));
  return circuit;
}

const Values& CircuitRunner::step(std::span<const Bits> letter) {
  interpreter_.evaluate(letter);
  interpreter_.advance();
  corrected_.resize(letter.size());
  for (std::size_t i = 0; i < letter.size(); ++i) {
    const ir::Id word = circuit_->corrected[i];
    if (circuit_->module.width(word) > 64) {
      corrected_[i] = interpreter_.value(word);
    } else {
      corrected_[i] = interpreter_.number(word);
    }
  }
  return corrected_;
}

}  // namespace shieldsynth
