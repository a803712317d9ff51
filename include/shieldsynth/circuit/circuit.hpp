// The one representation of a shield: registers, and a sequence of look-ups on small words.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/diagrams/diagrams.hpp"

namespace shieldsynth {

/// An unsigned value of at most `kMaxWordBits`: part of the letter, a register, or a result.
enum WordId : std::uint32_t {};

inline constexpr unsigned kMaxWordBits = 30;

struct WordBit {
  WordId word{};
  std::uint32_t bit = 0;
  bool operator==(const WordBit&) const = default;
};

/// Bit 0 first.
using Bus = std::vector<WordBit>;

enum class Section : std::uint8_t { monitor, choice, true_state, fallback, status };

/// "monitor", "true state" and so on.
std::string_view part_name(Section part);

/// Computes one word by walking a decision diagram over bits of earlier words.
struct Lookup {
  struct Branch {
    std::uint32_t read;  ///< An index into `reads`, less than that of either child.
    Node low;            ///< A leaf, or an index into `branches` less than this branch's own.
    Node high;
  };

  Section part = Section::choice;
  WordId result{};
  Bus reads;
  std::vector<Branch> branches;
  /// A leaf is the result; but where there are `copies`, it is the index of the word to copy.
  /// `kDontCare` is reached only where the result cannot affect an output, now or later.
  Node root = kDontCare;
  std::vector<WordId> copies;
};

struct Register {
  Section part = Section::true_state;
  std::string holds;  ///< A few words for a comment. They may include a user's names.
  WordId present{};
  WordId next{};
  std::uint32_t initial = 0;
};

/// A step stores the letter in the words of `signals`, runs the look-ups in order, reads the
/// results, and then gives all registers their next values at once.
struct Circuit {
  std::vector<unsigned> widths;  ///< Of each word; at least 1.
  std::vector<Bus> signals;      ///< By signal: where its code goes. These words hold no more.
  std::optional<WordId> broken_elsewhere;
  std::vector<Register> registers;
  std::vector<Lookup> lookups;

  std::vector<Bus> corrected;  ///< By signal; empty for an input.
  WordId allowed{};            ///< 1 if the design's output is not wrong in the true state.
  // The status flags, each one bit; absent if they were not asked for.
  std::optional<WordId> deviating;
  std::optional<WordId> recovering;
  std::optional<WordId> misstep;            ///< In a permissive shield, the same as `deviating`.
  std::optional<WordId> assumption_broken;  ///< Absent also where there are no assumptions.
};

/// The words behind the output ports: the corrected outputs and the flags other than `misstep`.
std::vector<WordId> port_words(const Circuit& circuit);

/// For each word, whether `results` depend on it: in this step, or also through the registers.
std::vector<bool> words_needed(const Circuit& circuit, std::span<const WordId> results,
                               bool through_registers);

}  // namespace shieldsynth
