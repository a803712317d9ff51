// Gathers the errors of several steps, so that one run reports them all.
#pragma once

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

class ErrorCollector {
 public:
  template <class Step>
  void attempt(Step&& step) {
    try {
      step();
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      errors_.insert(errors_.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
  }
  void throw_if_any() const {
    if (!errors_.empty()) throw Error(Status::error, errors_);
  }

 private:
  Diagnostics errors_;
};

}  // namespace shieldsynth
