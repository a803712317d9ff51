// The independent checker. It cuts the circuit into a piece for each part where it can
// (pieces.hpp), and brings each to a verdict in one of two ways (methods.hpp): by a search of all
// states, which suits tables, or by induction, which suits counters and wide words.
#include "shieldsynth/check/prove.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "by_pairs.hpp"
#include "methods.hpp"
#include "pieces.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/engines.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth {
namespace check {
namespace {

/// Only a shield with a monitor can be recovering while it changes nothing.
bool shows_a_monitor(const Subject& subject) {
  std::set<Literal> values;
  for (const FlagNet& flag : subject.flags) {
    if (flag.name == kDeviating || flag.name == kRecovering) values.insert(flag.value);
  }
  return values.size() > 1;
}

/// The choice affects only the time.
bool suits_a_search(const Trial& trial, const Context& context) {
  // A table has many gates for each bit that it holds or reads.
  constexpr std::size_t kGatesPerBit = 30;
  constexpr double kFewValues = 1e6;
  constexpr unsigned kNarrowSignal = 8;
  const Graph& graph = trial.subject.graph;
  if (!shows_a_monitor(trial.subject) && weighs_many_lengths(trial.specification)) return false;
  if (shows_a_monitor(trial.subject) ||
      graph.nets().size() > kGatesPerBit * (graph.latches().size() + graph.inputs().size())) {
    return true;
  }
  return std::ranges::all_of(parts_of(trial.specification), [&](const Specification& part) {
    if (part.rules.empty() || engine_for(part, context) == Engine::explicit_states) return true;
    const auto is_wide = [](const Signal& signal) { return signal.type.width() > kNarrowSignal; };
    return !trial.options.is_permissive && std::ranges::none_of(part.signals, is_wide) &&
           register_values(observe(part, context)) <= kFewValues;
  });
}

Verdict verdict_on(const Trial& trial, const Context& context) {
  if (!trial.specification.goals.empty()) return with_goals(trial, context);
  const auto search_within = [&](const Budget& budget, std::size_t most_states) {
    return by_search(trial, compile_rules(trial.specification, context.within(budget)),
                     most_states);
  };
  const ProofMethod method = trial.options.proof;
  const bool bounds_recovery =
      trial.options.max_k && trial.specification.bit_count(Direction::output) > 0;
  if (method == ProofMethod::search || bounds_recovery) return search_within({}, SIZE_MAX);
  if (method == ProofMethod::induction) return by_induction(trial, context);

  // A few seconds of search, which has room for the rules of any shield with a monitor.
  constexpr Budget kFirstBudget{200'000, 2'000'000};
  constexpr std::size_t kFirstStates = 1'000'000;
  std::optional<Verdict> verdict;
  if (suits_a_search(trial, context))
    verdict = unless_too_large(context, [&] { return search_within(kFirstBudget, kFirstStates); });
  if (verdict) return std::move(*verdict);
  try {
    return by_induction(trial, context);
  } catch (const Error& error) {
    if (error.status() != Status::limit || context.overrun()) throw;
    verdict = unless_too_large(context, [&] { return search_within({}, SIZE_MAX); });
    if (!verdict) throw;
    return std::move(*verdict);
  }
}

/// Proves each piece, and alike ones once.
class PieceByPiece {
 public:
  PieceByPiece(const Trial& whole, const Context& context)
      : whole_(whole),
        context_(context),
        parts_(parts_of(whole.specification)),
        cutter_(whole.specification, parts_, whole.subject) {}

  /// None if only the whole can tell.
  std::optional<Verdict> run() {
    std::vector<Piece> pieces;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      context_.check();
      std::optional<Piece> piece = cutter_.piece(part);
      if (!piece) return std::nullopt;
      pieces.push_back(std::move(*piece));
    }
    std::size_t rules = 0;
    for (const Specification& part : parts_) rules += part.rules.size();
    ensure(rules == whole_.specification.rules.size(), "each rule is in one part");
    Verdict sum{.pieces = pieces.size()};
    std::optional<Error> undecided;
    const Piece* at_fault = nullptr;
    for (const Piece& piece : pieces) {
      try {
        Verdict verdict = verdict_on_piece(piece);
        if (verdict.status == Status::unrealizable) return verdict;
        sum.states += verdict.states;
        sum.inductions += verdict.inductions;
        if (length_of(verdict) >= length_of(sum)) continue;
        sum.refutation = std::move(verdict.refutation);
        at_fault = &piece;
      } catch (const Error& error) {
        if (error.status() != Status::limit || context_.overrun()) throw;
        if (!undecided) undecided = error;
      }
    }
    for (const Rule& rule : whole_.specification.rules) {
      if (lasting_.contains(rule.name)) sum.fallback.push_back(rule.name);
    }
    if (at_fault == nullptr && undecided) throw Error(*undecided);
    if (at_fault == nullptr) return sum;
    misses_bound_ = sum.refutation.value().property == Property::recovery;
    if (!is_fault_of_the_whole(*at_fault, sum.refutation.value())) return std::nullopt;
    sum.status = Status::refuted;
    sum.refutation = cutter_.widened(*at_fault, std::move(sum.refutation.value()));
    return sum;
  }

  [[nodiscard]] bool misses_bound() const { return misses_bound_; }

 private:
  struct Known {
    const Piece* piece;
    Verdict verdict;
  };

  static std::size_t length_of(const Verdict& verdict) {
    return verdict.refutation ? verdict.refutation->cycles.size() : SIZE_MAX;
  }

  /// A share of a flag may be false where the flag is true, and so may a breach elsewhere.
  [[nodiscard]] bool is_fault_of_the_whole(const Piece& piece, const Refutation& fault) const {
    if (parts_.size() == 1) return true;
    const bool is_of_a_share = fault.flag == kDeviating || fault.flag == kRecovering;
    return piece.part.assumptions.empty() && !is_of_a_share;
  }

  Verdict verdict_on_piece(const Piece& piece) {
    const std::vector<Rule>& rules = piece.part.rules;
    std::string likeness = parts_.size() > 1 ? likeness_of_piece(piece) : "";
    if (const auto& claimed = whole_.options.fallback) {
      for (const Rule& rule : rules) likeness += claimed->contains(rule.name) ? '+' : '-';
    }
    auto known = known_.find(likeness);
    const bool is_new = known == known_.end();
    if (is_new) {
      const Trial trial{piece.part, piece.subject, whole_.options, whole_.shelf};
      known = known_.emplace(likeness, Known{&piece, verdict_on(trial, context_)}).first;
    }
    const auto& [model, verdict] = known->second;
    for (std::size_t n = 0; n < rules.size(); ++n) {
      if (std::ranges::count(verdict.fallback, model->part.rules[n].name) > 0)
        lasting_.insert(rules[n].name);
    }
    return is_new ? verdict : Verdict{};
  }

  const Trial& whole_;
  const Context& context_;
  std::vector<Specification> parts_;
  Cutter cutter_;
  std::map<std::string, Known> known_;
  std::set<std::string> lasting_;
  bool misses_bound_ = false;
};

Subject checked_subject(const Specification& specification, const Candidate& candidate,
                        const ProofOptions& options, const Context& context) {
  ensure(candidate.netlist.widths.size() == specification.signals.size() + candidate.extras.size(),
         "a circuit to check has the specification's signals");
  if (options.max_k == 0U) throw Error(Status::error, "a bound on recovery is at least 1");
  context.begin_stage("verify");
  return subject_of(candidate, context);
}

}  // namespace
}  // namespace check

Verdict prove(const Specification& specification, const Candidate& candidate,
              const ProofOptions& options, const Context& context) {
  const check::Subject subject = check::checked_subject(specification, candidate, options, context);
  check::Shelf shelf(context);
  const check::Trial trial{specification, subject, options, shelf};
  if (has_separation(specification)) {
    if (std::optional<Verdict> verdict = check::by_pairs(trial, context))
      return std::move(*verdict);
  }
  if (resumes(specification))
    return check::by_restarts(trial, check::shows_a_monitor(subject), context);
  // A latch is set by a misstep in any part, and so ties them all together.
  if (options.may_split && specification.latches.empty()) {
    check::PieceByPiece pieces(trial, context);
    if (std::optional<Verdict> verdict = pieces.run()) return std::move(*verdict);
    // A bound that one part misses, the whole misses too.
    if (pieces.misses_bound()) return check::verdict_on(trial, context);
  }
  if (!options.is_split || !options.max_k) return check::verdict_on(trial, context);
  ProofOptions without_bound = options;
  without_bound.max_k.reset();
  Verdict verdict = check::verdict_on({specification, subject, without_bound, shelf}, context);
  verdict.skips_recovery = true;
  return verdict;
}

}  // namespace shieldsynth
