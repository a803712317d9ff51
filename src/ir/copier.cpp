#include "shieldsynth/ir/copier.hpp"

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth::ir {

Id Copier::copy_leaf(Id word) {
  if (&from_ == &to_.module()) return word;
  ensure(from_[word].op == Op::state, "each input of a copy is bound");
  Register held = from_.registers[from_[word].index];
  for (std::string* text : {&held.name, &held.about, &held.holds}) *text = renamed(*text);
  open_.push_back(word);
  return to_.add_register(std::move(held), from_.width(word));
}

Id Copier::operator()(Id word) {
  for (std::vector<Id> pending{word}; !pending.empty();) {
    const Id id = pending.back();
    if (images_.contains(id)) {
      pending.pop_back();
      continue;
    }
    const Word& source = from_[id];
    std::vector<Id> operands;
    for (const Id operand : source.operands) {
      if (const auto found = images_.find(operand); found != images_.end()) {
        operands.push_back(found->second);
      }
    }
    if (operands.size() < source.operands.size()) {
      pending.insert(pending.end(), source.operands.rbegin(), source.operands.rend());
      continue;
    }
    const bool is_leaf_word = source.op == Op::input || source.op == Op::state;
    if (source.op == Op::constant && rename_) {
      const Constant& code = from_.constants[source.index];
      images_[id] = to_.constant(code.value, source.width, rename_(code.signal));
      continue;
    }
    const Id image = is_leaf_word ? copy_leaf(id) : to_.like(from_, id, std::move(operands));
    if (const auto name = from_.names.find(id); keeps_names_ && name != from_.names.end()) {
      to_.named(image, renamed(name->second));
    }
    images_[id] = image;
  }
  return images_.at(word);
}

void Copier::add_registers(std::span<const Id> results) {
  for (const Id id : cone_of(from_, results, Reach::through_registers)) {
    if (from_[id].op == Op::state) (*this)(id);
  }
}

void Copier::close() {
  for (std::size_t done = 0; done < open_.size();) {
    const Id present = open_[done++];
    const Id next = (*this)(from_.registers[from_[present].index].next);
    to_.set_next(images_.at(present), next);
  }
  open_.clear();
}

Module swept(const Module& module, std::span<Id* const> results) {
  Builder builder;
  Copier copy(module, builder);
  for (const Input& input : module.inputs) {
    copy.bind(input.value, builder.input(input.name, module.width(input.value)));
  }
  std::vector<Id> roots;
  for (const Id* result : results) roots.push_back(*result);
  // In their own order, so that an emitter prints them as they were made.
  for (const Id id : cone_of(module, roots, Reach::through_registers)) copy(id);
  copy.close();
  for (Id* result : results) *result = copy(*result);
  return std::move(builder).finish();
}

}  // namespace shieldsynth::ir
