#include <algorithm>
#include <cstdlib>
#include <memory>

#include "buddy.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::bdd {
namespace {

int level_of(Variable index) { return bdd_var2level(static_cast<int>(index)); }

Bdd applied(const Bdd& a, const Bdd& b, int operation) {
  return perform([&] { return bdd_apply(a.node(), b.node(), operation); });
}

}  // namespace

Bdd Bdd::of_node(int node) {
  Bdd result;
  result.node_ = bdd_addref(node);
  return result;
}

Bdd::Bdd(const Bdd& other) : node_(bdd_addref(other.node_)) {}
Bdd::~Bdd() { bdd_delref(node_); }

std::size_t Bdd::size() const { return static_cast<std::size_t>(bdd_nodecount(node_)); }

// `bdd_support` keeps the size of a buffer that `bdd_done` frees, so it fails in a second session.
std::vector<Variable> Bdd::support() const {
  constexpr std::size_t kNodesWorthAProfile = 64;
  std::vector<Variable> found;
  if (size() * kNodesWorthAProfile >= static_cast<std::size_t>(bdd_varnum())) {
    const std::unique_ptr<int, decltype(&std::free)> nodes(bdd_varprofile(node_), &std::free);
    for (int level = 0; level < bdd_varnum(); ++level) {
      const int index = bdd_level2var(level);
      if (nodes.get()[index] > 0) found.push_back(static_cast<Variable>(index));
    }
    return found;
  }
  HashSet<std::uint32_t> seen;
  for (std::vector<int> pending{node_}; !pending.empty();) {
    const int next = pending.back();
    pending.pop_back();
    if (next < 2 || !seen.insert(static_cast<std::uint32_t>(next)).second) continue;
    found.push_back(static_cast<Variable>(bdd_var(next)));
    pending.insert(pending.end(), {bdd_low(next), bdd_high(next)});
  }
  std::ranges::sort(found, {}, level_of);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

bool Bdd::at(const Point& point) const {
  int next = node_;
  while (next >= 2) next = point[bdd_var(next)] ? bdd_high(next) : bdd_low(next);
  return next == 1;
}

Point Bdd::witness() const {
  ensure(!is_false(), "a function with a witness holds somewhere");
  Point point(bdd_varnum());
  for (int next = node_; next >= 2;) {
    const bool high = bdd_low(next) == 0;
    point[bdd_var(next)] = high;
    next = high ? bdd_high(next) : bdd_low(next);
  }
  return point;
}

Bdd Bdd::operator!() const {
  return perform([&] { return bdd_not(node_); });
}
Bdd Bdd::operator&(const Bdd& other) const { return applied(*this, other, bddop_and); }
Bdd Bdd::operator|(const Bdd& other) const { return applied(*this, other, bddop_or); }
Bdd Bdd::operator^(const Bdd& other) const { return applied(*this, other, bddop_xor); }
// `bddop_diff` has no short cuts at the leaves.
Bdd Bdd::operator-(const Bdd& other) const { return *this & !other; }

Bdd variable(Variable index, bool value) {
  const int number = static_cast<int>(index);
  return Bdd::of_node(value ? bdd_ithvar(number) : bdd_nithvar(number));
}

Bdd select(const Bdd& condition, const Bdd& then, const Bdd& otherwise) {
  return perform([&] { return bdd_ite(condition.node(), then.node(), otherwise.node()); });
}

Bdd all(std::vector<Bdd> conjuncts) {
  for (std::size_t stride = 1; stride < conjuncts.size(); stride *= 2) {
    for (std::size_t i = 0; i + stride < conjuncts.size(); i += 2 * stride) {
      conjuncts[i] &= std::exchange(conjuncts[i + stride], Bdd());
    }
  }
  return conjuncts.empty() ? Bdd(true) : conjuncts[0];
}

Bdd cube(std::vector<Variable> variables, const Point& point) {
  std::ranges::sort(variables, std::greater{}, level_of);
  Bdd result(true);
  for (const Variable index : variables) result &= variable(index, point[index]);
  return result;
}

Bdd set_of(std::vector<Variable> variables) {
  return cube(std::move(variables), Point(bdd_varnum(), true));
}

Bdd exists(const Bdd& f, const Bdd& set) {
  return perform([&] { return bdd_exist(f.node(), set.node()); });
}

Bdd for_all(const Bdd& f, const Bdd& set) {
  return perform([&] { return bdd_forall(f.node(), set.node()); });
}

Bdd exists_both(const Bdd& f, const Bdd& g, const Bdd& set) {
  return perform([&] { return bdd_appex(f.node(), g.node(), bddop_and, set.node()); });
}

Bdd cofactor(const Bdd& f, const Bdd& cube) {
  return perform([&] { return bdd_restrict(f.node(), cube.node()); });
}

Bdd simplified(const Bdd& f, const Bdd& care) {
  const Bdd result = perform([&] { return bdd_simplify(f.node(), care.node()); });
  return result.size() <= f.size() ? result : f;
}

Substitution::Substitution() : pair_(bdd_newpair()) {}
Substitution::~Substitution() { bdd_freepair(pair_); }

void Substitution::set(Variable index, const Bdd& image) {
  bdd_setbddpair(pair_, static_cast<int>(index), image.node());
}

Bdd Substitution::operator()(const Bdd& f) const {
  return perform([&] { return bdd_veccompose(f.node(), pair_); });
}

}  // namespace shieldsynth::bdd
