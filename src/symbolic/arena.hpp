// A contest as decision diagrams.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bit_vectors.hpp"
#include "conjunction.hpp"
#include "contest.hpp"
#include "shieldsynth/bdd/circuits.hpp"
#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth::symbolic {

/// Lists of counters whose bits are interleaved.
using Groups = std::vector<std::vector<ir::Id>>;

enum class Aim : std::uint8_t { verdict, region, play };

/// The gates of a contest and the variables of its bits. It needs no session.
struct Layout {
  struct Register {
    ir::Id word{};
    std::vector<bdd::Variable> bits;    ///< Bit 0 first.
    std::vector<bdd::Variable> primes;  ///< For a later value of each bit.
    std::vector<Literal> next;
    std::uint64_t top = 0;  ///< 0 unless it is a counter.

    [[nodiscard]] bool is_counter() const { return top != 0; }
  };
  struct Variable {
    bdd::WordBit bit;
    Literal literal = kLow;           ///< `kLow` for a prime.
    std::optional<std::size_t> held;  ///< The index of its register.
  };

  Layout(const ir::Module& module, const Contest& contest, const Groups& groups, Aim aim,
         const Context& context);

  static bdd::Variable prime_of(bdd::Variable bit) { return bit + 1; }
  /// The value of each net.
  [[nodiscard]] std::vector<bool> evaluate(const bdd::Point& step) const;
  /// The registers after a step, with all other variables 0.
  [[nodiscard]] bdd::Point successor(const bdd::Point& step) const;
  /// The registers that `f` reads, in their own order.
  [[nodiscard]] std::vector<const Register*> registers_in(const Bdd& f) const;

  Lowered lowered;
  bool has_primes = false;
  bool has_arithmetic = false;  ///< Then the order comes from words, and is mostly good.
  std::vector<Variable> variables;
  std::vector<bdd::Variable> variable_of_net;
  std::vector<bool> stays_low;  ///< By net: a latch that is 0 until the contest is lost.
  std::vector<std::vector<Literal>> demands;  ///< By breach: all are 1 unless it shows.
  std::vector<unsigned> blocks;  ///< A bit moves with its prime, and with an input that it copies.
  std::vector<Register> registers;
  std::vector<bdd::Variable> state_bits;
  std::vector<bdd::Variable> environment_bits;
  std::vector<bdd::Variable> shield_bits;
  bdd::Point initial;

 private:
  void add_demands(Literal kept, bool looks_ahead);
};

/// A *step* gives a value to each register and input. A *target* is a set of steps.
class Arena {
 public:
  Arena(const Layout& of_layout, const Contest& contest, bdd::Session& in_session,
        Account& account);

  [[nodiscard]] Bdd function_of(ir::Id bit) const;
  BitVector next_of(const std::vector<bdd::Variable>& bits);
  /// The steps that lead into `states`.
  Bdd steps_into(const Bdd& states);
  /// The states and inputs of the environment for which a step of `target` has no breach.
  [[nodiscard]] Bdd answerable(const Bdd& target) const { return safe_.for_some(target); }
  /// The states in which `answered` holds for each legal input.
  [[nodiscard]] Bdd for_each_legal(const Bdd& answered) const;
  [[nodiscard]] Bdd defensible(const Bdd& target) const {
    return for_each_legal(answerable(target));
  }
  /// Those of `steps` that are legal and have no breach.
  [[nodiscard]] Bdd sound(Bdd steps) const;
  [[nodiscard]] const Bdd& legal() const { return legal_; }
  [[nodiscard]] const std::vector<Bdd>& safe_pieces() const { return safe_.pieces(); }
  /// The states in which no counter among `registers` is past its top.
  [[nodiscard]] static Bdd in_range(const std::vector<const Layout::Register*>& registers);

  const Layout& layout;
  bdd::Session& session;

 private:
  [[nodiscard]] std::vector<Bdd> functions_of(const std::vector<Literal>& literals) const;
  void prepare_next(const std::vector<bdd::Variable>& bits);

  Bdd legal_{true};
  Conjunction safe_;
  Bdd environment_set_;
  std::vector<std::optional<Bdd>> next_;  ///< By variable; each is made when first needed.
  bdd::Substitution to_next_;
};

}  // namespace shieldsynth::symbolic
