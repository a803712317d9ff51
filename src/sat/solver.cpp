#include "shieldsynth/sat/solver.hpp"

#include <exception>
#include <utility>

#include <cadical.hpp>

namespace shieldsynth::sat {
namespace {

constexpr int kAlways = 1;
constexpr int kSatisfiable = 10;
constexpr Effort kEffortOfConflict = 300;

}  // namespace

struct Solver::Cadical : CaDiCaL::Terminator, CaDiCaL::Learner {
  Cadical(Effort effort, Context run) : left(effort), context(std::move(run)) {
    cadical.set("quiet", 1);
    cadical.set("phase", 0);
    cadical.set("profile", 0);
    cadical.connect_terminator(this);
    cadical.connect_learner(this);
  }

  /// No exception may pass through the solver.
  bool terminate() override {
    try {
      context.check();
    } catch (...) {
      stopped = std::current_exception();
    }
    return stopped || left < 0;
  }
  bool learning(int /*size*/) override {
    left -= kEffortOfConflict;
    return false;
  }
  void learn(int /*literal*/) override {}

  Effort left;
  Context context;
  std::exception_ptr stopped;
  CaDiCaL::Solver cadical;
};

Solver::Solver(const Graph& graph, Start start, Effort effort, const Context& context)
    : graph_(graph), start_(start), solver_(std::make_unique<Cadical>(effort, context)) {
  add({kAlways});
}

Solver::~Solver() = default;

void Solver::add(const std::vector<int>& clause) {
  for (const int literal : clause) solver_->cadical.add(literal);
  solver_->cadical.add(0);
}

int& Solver::code(std::uint32_t net, std::size_t cycle) {
  if (codes_.size() <= cycle) codes_.resize(cycle + 1);
  if (codes_[cycle].size() <= net) {
    codes_[cycle].resize(graph_.nets().size());
    codes_[cycle][0] = -kAlways;
  }
  return codes_[cycle][net];
}

int Solver::gate(int flag, int high, int low) {
  if (high == low) return low;
  if (high == kAlways && low == -kAlways) return flag;
  if (high == -kAlways && low == kAlways) return -flag;
  const int out = fresh();
  if (out % 65536 == 0) solver_->context.check();
  add({-flag, -high, out});
  if (low == -kAlways) {
    add({-out, flag});
    add({-out, high});
  } else {
    add({-flag, high, -out});
    add({flag, -low, out});
    add({flag, low, -out});
  }
  return out;
}

int Solver::at(Literal literal, std::size_t cycle) {
  std::vector<std::pair<std::uint32_t, std::size_t>> path;
  // The code of an operand, or 0 once it is put on the path.
  const auto need = [&](Literal operand, std::size_t when) {
    const int known = code(net_of(operand), when);
    if (known == 0) path.emplace_back(net_of(operand), when);
    return is_inverted(operand) ? -known : known;
  };
  const auto encode = [&](const Graph::Net& net, std::size_t when) {
    if (net.kind == Graph::Kind::input) return fresh();
    if (net.kind == Graph::Kind::latch) {
      if (when > 0) return need(net.gate.high, when - 1);
      return start_ == Start::anywhere ? fresh() : -kAlways;
    }
    const int flag = need(net.gate.select, when);
    if (flag == 0) return 0;
    if (flag == kAlways || flag == -kAlways)
      return need(flag == kAlways ? net.gate.high : net.gate.low, when);
    const int high = need(net.gate.high, when);
    const int low = high == 0 ? 0 : need(net.gate.low, when);
    return low == 0 ? 0 : gate(flag, high, low);
  };
  for (need(literal, cycle); !path.empty();) {
    const auto [net, when] = path.back();
    if (const int made = encode(graph_.nets()[net], when)) {
      code(net, when) = made;
      path.pop_back();
    }
  }
  return need(literal, cycle);
}

bool Solver::solve(const std::vector<int>& assumed, const std::vector<int>& some) {
  CaDiCaL::Solver& cadical = solver_->cadical;
  solver_->context.check();
  solver_->left -= variables_;
  if (cadical.vars() < variables_) cadical.reserve(variables_);
  for (const int literal : assumed) cadical.assume(literal);
  for (const int literal : some) cadical.constrain(literal);
  if (!some.empty()) cadical.constrain(0);
  const int answer = solver_->left < 0 ? 0 : cadical.solve();
  if (solver_->stopped) std::rethrow_exception(solver_->stopped);
  if (answer == 0) solver_->context.refuse("a question is too hard for the SAT solver");
  return answer == kSatisfiable;
}

bool Solver::holds(int literal) {
  return (solver_->cadical.val(literal < 0 ? -literal : literal) > 0) == (literal > 0);
}

bool Solver::holds(Literal literal, std::size_t cycle) {
  const int known = code(net_of(literal), cycle);
  return (known != 0 && holds(known)) != is_inverted(literal);
}

bool Solver::was_needed(int literal) { return solver_->cadical.failed(literal); }

}  // namespace shieldsynth::sat
