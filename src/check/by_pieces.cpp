#include "by_pieces.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "pieces.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {
namespace {

class PieceByPiece {
 public:
  PieceByPiece(const Trial& whole, PieceMethod method, const Context& context)
      : whole_(whole),
        method_(method),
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
        sum.sweeps += verdict.sweeps;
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
      known = known_.emplace(likeness, Known{&piece, method_(trial, context_)}).first;
    }
    const auto& [model, verdict] = known->second;
    for (std::size_t n = 0; n < rules.size(); ++n) {
      if (std::ranges::count(verdict.fallback, model->part.rules[n].name) > 0)
        lasting_.insert(rules[n].name);
    }
    return is_new ? verdict : Verdict{};
  }

  const Trial& whole_;
  PieceMethod method_;
  const Context& context_;
  std::vector<Specification> parts_;
  Cutter cutter_;
  std::map<std::string, Known> known_;
  std::set<std::string> lasting_;
  bool misses_bound_ = false;
};

}  // namespace

VerdictByPieces by_pieces(const Trial& whole, PieceMethod method, const Context& context) {
  PieceByPiece pieces(whole, method, context);
  return {pieces.run(), pieces.misses_bound()};
}

}  // namespace shieldsynth::check
