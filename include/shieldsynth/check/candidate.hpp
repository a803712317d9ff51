// A circuit that claims to be a shield, and how one is read from a file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// One input bit of a circuit that is no bit of a signal.
struct ExtraInput {
  enum class Role : std::uint8_t { reset, reset_low, enable, free };

  std::string name;  ///< Empty if it is no port, as for an undefined value in Verilog.
  Role role = Role::free;
};

struct Candidate {
  /// Its `widths` are those of the signals, and then a 1 for each extra input.
  Netlist netlist;
  std::vector<ExtraInput> extras;
  bool needs_reset = false;  ///< Its first cycle must be in reset: a register has no other start.
  /// The latches that make up each word, bit 0 first, where that is known. It is only a hint.
  std::vector<std::vector<Literal>> registers;
  std::vector<std::string> register_names;  ///< Of each of those, if any has one.
};

/// The gates of a shield that has just been built.
Candidate candidate_of(const ShieldCircuit& circuit, const Context& context);

/// Reads AIGER or, through Yosys, Verilog; the format is told from the content. Ports are matched
/// to the signals by name. Appends to `warnings`. Throws `Status::error` or `Status::limit`.
Candidate load_candidate(const std::string& path, const Specification& specification,
                         const PortOptions& options, const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
