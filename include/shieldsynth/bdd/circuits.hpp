// From words to diagrams and back.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/bdd/bdd.hpp"
#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::bdd {

/// One bit of an input or a register.
struct WordBit {
  ir::Id word{};
  unsigned bit = 0;
};

/// An order for the bits of the inputs and registers that `roots` depend on. Words that are
/// compared, added or copied into one another are interleaved, the top bit first, and so are those
/// of each list of `together`. A register lies beside what drives it, and control above its data.
std::vector<WordBit> variable_order(const ir::Module& module, std::span<const ir::Id> roots,
                                    ir::Reach reach,
                                    std::span<const std::vector<ir::Id>> together = {});

/// The functions of some nets. `source` gives that of an input's or a latch's net. Each gate's
/// diagram is dropped after its last use.
std::vector<Bdd> diagrams_of(const Netlist& netlist, std::span<const Literal> results,
                             const std::function<Bdd(std::uint32_t net)>& source);

/// A word of one bit that computes `f`, where `source` gives the bit that a variable stands for.
ir::Id add_table(ir::Builder& builder, const Bdd& f, std::string about,
                 const std::function<ir::Id(Variable)>& source);

}  // namespace shieldsynth::bdd
