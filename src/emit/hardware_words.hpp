// The words of a module as a hardware description reads them, before any language spells them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hardware_ports.hpp"
#include "layout.hpp"

namespace shieldsynth {

enum class Relation : std::uint8_t { equal, unequal, less, at_least, greater, at_most };

/// A word as one would say it: `a != 0 && !b`, where the module has `!(a == 0 || b)`.
struct Reading {
  enum class Form : std::uint8_t {
    name,        ///< Of `id`.
    operation,   ///< That of `id`, which is none of the forms below.
    all,         ///< Of `parts`, bit by bit.
    any,         ///< Likewise.
    comparison,  ///< Of two `parts`; a constant comes last.
  };

  Form form = Form::name;
  ir::Id id{};
  bool is_inverted = false;  ///< Never of a comparison.
  Relation relation = Relation::equal;
  std::vector<Reading> parts;
};

class HardwareWords {
 public:
  /// `ports` give the inputs their names. An output whose word stands alone lends it its name. All
  /// of `module`, `signals` and `ports` must outlive this.
  HardwareWords(const ir::Module& of, const std::vector<ir::Id>& results,
                const std::vector<Signal>& signals, const std::vector<HardwarePort>& ports,
                const std::string& module_name, NamePool& pool, const NeedsName& needs_name);

  const ir::Module& module;
  CodeNames codes;
  Layout layout;  ///< With the names of the inputs too.

  /// The port that the word is named by, or null.
  [[nodiscard]] const HardwarePort* port_of(ir::Id id) const { return ports_[id]; }
  /// The word where it is used.
  [[nodiscard]] Reading use(ir::Id id, bool inverted = false) const;
  /// The word in its own statement.
  [[nodiscard]] Reading definition(ir::Id id) const;

  /// The signal with named values whose code the word seems to be, or null.
  [[nodiscard]] const Signal* coded_as(ir::Id id) const { return coded_as_[id]; }
  /// The constant for a code of `signal`, or null if there is no such signal or constant.
  [[nodiscard]] const std::string* code_name(const Signal* signal, const Bits& code) const;

 private:
  void find_codes();
  [[nodiscard]] Reading opened(ir::Id id, bool inverted) const;
  [[nodiscard]] Reading junction(ir::Id id, bool inverted) const;
  [[nodiscard]] Reading comparison(ir::Id id, bool inverted) const;

  const std::vector<Signal>& signals_;
  std::vector<const HardwarePort*> ports_;
  std::vector<const Signal*> coded_as_;
};

/// In two's complement.
Bits negated(const Bits& value, unsigned width);
/// Whether adding `value` reads better as taking its negation away: `a - 1` for `a + 255`.
bool is_better_subtracted(const Bits& value, unsigned width);

}  // namespace shieldsynth
