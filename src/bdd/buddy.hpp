// BuDDy's C interface, and the one way in which its operations are called.
#pragma once

#include <bdd.h>

#include <atomic>
#include <functional>

#include "shieldsynth/bdd/bdd.hpp"

// The header turns these names to its own C++ class.
#undef bdd_init
#undef bdd_ithvar
#undef bdd_nithvar

namespace shieldsynth::bdd {

/// Thrown out of an operation that should start anew, with a better order or larger caches.
struct StartAnew {};

/// The caller must have the turn, and a stack that is deep enough.
void run_manager(std::size_t variables, const Context& context, const std::atomic<bool>& cancelled,
                 const std::function<void(Session&)>& work);

void begin_operation();
void prepare_to_start_anew();

template <class Operation>
Bdd perform(const Operation& operation) {
  for (;;) {
    begin_operation();
    try {
      return Bdd::of_node(operation());
    } catch (const StartAnew&) {
      prepare_to_start_anew();
    }
  }
}

}  // namespace shieldsynth::bdd
