// Copies words from one module to another, with other words put for some of them.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::ir {

/// Only what is asked for is copied, each word once, so this also sweeps and simplifies a module.
class Copier {
 public:
  /// Both must outlive the copier. If `from` is the module of `to`, inputs and registers that are
  /// not bound stand for themselves. Otherwise each input that is met must be bound, and a register
  /// that is not bound is added to `to`, with the next value that `close` gives it.
  Copier(const Module& from, Builder& to) : from_(from), to_(to) {}

  /// Puts `image` for any word, before that word is copied.
  void bind(Id word, Id image) { images_[word] = image; }
  /// Changes each name and comment that is copied.
  void rename_by(std::function<std::string(const std::string&)> change) {
    rename_ = std::move(change);
  }
  /// Whether named words keep their names, as they do at first.
  void keep_names(bool keep) { keeps_names_ = keep; }

  Id operator()(Id word);
  /// Adds the registers that `results` depend on, now or later, in their own order.
  void add_registers(std::span<const Id> results);
  /// Copies the next value of each register that has been added, and all that this needs.
  void close();

 private:
  Id copy_leaf(Id word);
  [[nodiscard]] std::string renamed(const std::string& text) const {
    return rename_ ? rename_(text) : text;
  }

  const Module& from_;
  Builder& to_;
  HashMap<std::uint32_t, Id> images_;
  std::vector<Id> open_;
  std::function<std::string(const std::string&)> rename_;
  bool keeps_names_ = true;
};

/// Drops all words and registers that `results` do not depend on, and renumbers the results. All
/// inputs stay.
Module swept(const Module& module, std::span<Id* const> results);

}  // namespace shieldsynth::ir
