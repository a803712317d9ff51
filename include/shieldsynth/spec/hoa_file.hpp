// The syntax of the Hanoi Omega-Automata format, version 1.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {

/// One step of a formula in postfix form.
struct HoaTerm {
  enum Kind : std::uint8_t {
    constant,
    proposition,
    alias,  ///< An earlier label.
    inf,
    fin,
    negation,
    conjunction,
    disjunction,
  };
  Kind kind;
  std::uint32_t value = 0;  ///< For `inf` and `fin`, the bit of `HoaFile::Edge::marks`.
};

/// One automaton. States are numbered densely, and views point into the source.
struct HoaFile {
  struct Proposition {
    std::string name;
    std::string_view where;
    bool controllable = false;
  };
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    /// An index into `labels`; or if `implicit`, the letter, with proposition 0 its lowest bit.
    std::uint32_t label;
    bool implicit;
    /// A bit for each set, or complement of a set, that the acceptance condition speaks of.
    std::uint64_t marks;
  };

  std::string_view header;
  std::vector<Proposition> propositions;
  bool names_outputs = false;  ///< It has a `controllable-AP:` line.
  Lists<HoaTerm> labels;
  std::vector<HoaTerm> acceptance;
  std::string_view acceptance_header;
  KeyInterner states;  ///< The numbers that the file gives them.
  std::vector<std::uint32_t> starts;
  std::string_view start_header;
  std::vector<Edge> edges;
};

/// The automata of a source, in order.
std::vector<HoaFile> parse_hoa(const Source& source, const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth
