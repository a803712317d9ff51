// Binary decision diagrams, on BuDDy.
//
// BuDDy has one global manager, so all work on diagrams takes place in a session, and sessions take
// turns. No diagram outlives its session; `circuits.hpp` brings words in and carries results out.
//
//     bdd::run(2, context, [](bdd::Session& session) {
//       const bdd::Bdd both = bdd::variable(0) & bdd::variable(1);
//       const bdd::Bdd first = bdd::exists(both, bdd::set_of({1}));     // is variable(0)
//     });
//
// Any operation may throw what the context throws, or `TooLarge`, and all diagrams stay sound.
// *Effort* is counted in steps of BuDDy's recursions, so that no result depends on a clock. A step
// takes some 50 to 100 ns.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/diagnostics.hpp"

struct s_bddPair;

namespace shieldsynth::bdd {

/// At first, lower ones lie nearer to the root.
using Variable = std::uint32_t;
/// A value for each variable of the session.
using Point = std::vector<bool>;

/// BuDDy's caches confuse the sets of variables whose nodes lie this far apart.
inline constexpr std::size_t kMaxNodes = 1U << 24U;

/// The diagrams outgrew `kMaxNodes`, or an allowance of effort. Its status is `limit`.
class TooLarge : public Error {
 public:
  explicit TooLarge(const std::string& cause) : Error(Status::limit, cause) {}
};

/// A Boolean function. Two are equal when their functions are.
class Bdd {
 public:
  explicit Bdd(bool value = false) : node_(value ? 1 : 0) {}
  /// Takes a reference to a node of BuDDy's.
  static Bdd of_node(int node);
  Bdd(const Bdd& other);
  Bdd(Bdd&& other) noexcept : node_(std::exchange(other.node_, 0)) {}
  Bdd& operator=(Bdd other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Bdd();

  [[nodiscard]] int node() const { return node_; }
  [[nodiscard]] bool is_false() const { return node_ == 0; }
  [[nodiscard]] bool is_true() const { return node_ == 1; }
  /// These three are linear in the diagram. The support is in the present order, from the root.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::vector<Variable> support() const;
  [[nodiscard]] bool at(const Point& point) const;
  /// A point at which it holds, with 0 where there is a choice. It must not be false.
  [[nodiscard]] Point witness() const;

  Bdd operator!() const;
  Bdd operator&(const Bdd& other) const;
  Bdd operator|(const Bdd& other) const;
  Bdd operator^(const Bdd& other) const;
  /// This and not the other.
  Bdd operator-(const Bdd& other) const;
  Bdd& operator&=(const Bdd& other) { return *this = *this & other; }
  Bdd& operator|=(const Bdd& other) { return *this = *this | other; }
  Bdd& operator-=(const Bdd& other) { return *this = *this - other; }
  bool operator==(const Bdd&) const = default;

 private:
  int node_;
};

Bdd variable(Variable index, bool value = true);
Bdd select(const Bdd& condition, const Bdd& then, const Bdd& otherwise);
/// The conjunction, taken in pairs.
Bdd all(std::vector<Bdd> conjuncts);
/// Holds where `variables` are as in `point`.
Bdd cube(std::vector<Variable> variables, const Point& point);
/// A set of variables, for the quantifiers.
Bdd set_of(std::vector<Variable> variables);

Bdd exists(const Bdd& f, const Bdd& set);
Bdd for_all(const Bdd& f, const Bdd& set);
/// Of `f & g`, which is never built.
Bdd exists_both(const Bdd& f, const Bdd& g, const Bdd& set);
/// `f` with the variables of a `cube` fixed.
Bdd cofactor(const Bdd& f, const Bdd& cube);
/// Agrees with `f` where `care` holds, reads no more variables, and is no larger.
Bdd simplified(const Bdd& f, const Bdd& care);

/// Puts functions for variables, all at once.
class Substitution {
 public:
  Substitution();
  Substitution(const Substitution&) = delete;
  Substitution& operator=(const Substitution&) = delete;
  ~Substitution();

  void set(Variable index, const Bdd& image);
  Bdd operator()(const Bdd& f) const;

 private:
  s_bddPair* pair_;
};

class Session {
 public:
  /// Lets the variables be sifted whenever the diagrams have grown, unless there are thousands.
  /// `blocks` are the lengths of the runs of variables that move as one; none means each alone.
  /// Call it before any sifting, and at most once. An order that is `trusted` is left alone for
  /// longer.
  virtual void allow_sifting(const std::vector<unsigned>& blocks = {}, bool trusted = false) = 0;
  virtual void stop_sifting() = 0;
  /// The steps so far.
  [[nodiscard]] virtual std::uint64_t effort() const = 0;
  /// Past this many steps in all, operations throw `TooLarge`.
  virtual void allow(std::uint64_t steps) = 0;
  /// Runs `work`, and says whether it ended within `steps` more and within `kMaxNodes`.
  virtual bool within(std::uint64_t steps, const std::function<void()>& work) = 0;

 protected:
  ~Session() = default;
};

/// Waits for its turn, heeding the limits, and runs `work`. That takes place on another thread if
/// there are so many variables that it needs a deeper stack. Sessions do not nest.
void run(std::size_t variables, const Context& context, const std::function<void(Session&)>& work);

}  // namespace shieldsynth::bdd
