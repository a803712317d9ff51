#include "step_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth::observing {
namespace {

using Entries = std::span<const std::pair<std::uint64_t, std::uint32_t>>;

/// `entries` differ in their lowest `bits` only. The key's top bit is the variable 0.
Node trie_of(Diagrams& diagrams, Entries entries, unsigned bits, unsigned width, Node otherwise) {
  if (entries.empty()) return otherwise;
  if (bits == 0) return leaf(entries[0].second);
  const auto is_low = [&](const auto& entry) { return ((entry.first >> (bits - 1)) & 1U) == 0; };
  const auto lows =
      static_cast<std::size_t>(std::ranges::partition_point(entries, is_low) - entries.begin());
  const Node low = trie_of(diagrams, entries.first(lows), bits - 1, width, otherwise);
  const Node high = trie_of(diagrams, entries.subspan(lows), bits - 1, width, otherwise);
  return diagrams.branch(width - bits, low, high);
}

bool looks_back(const Term& term) {
  return term.op == Op::prev || (term.op >= Op::since && term.op <= Op::held) ||
         std::ranges::any_of(term.operands, looks_back);
}

/// The word with the sums under its slice made as narrow as the slice, so that no carry goes
/// unused.
ir::Id with_narrow_sums(ir::Builder& builder, ir::Id id, unsigned depth = 0) {
  constexpr unsigned kDeepest = 8;
  const ir::Word cut = builder.module()[id];
  if (cut.op != ir::Op::slice || cut.index != 0 || depth == kDeepest) return id;
  const ir::Word whole = builder.module()[cut.operands[0]];
  if (whole.op != ir::Op::add && whole.op != ir::Op::subtract && whole.op != ir::Op::select)
    return id;
  std::vector<ir::Id> operands = whole.operands;
  for (ir::Id& operand : std::span(operands).last(2)) {
    operand = with_narrow_sums(builder, builder.slice(operand, 0, cut.width), depth + 1);
  }
  return builder.like(builder.module(), cut.operands[0], std::move(operands));
}

/// A word, where the caller knows that it names a value.
ir::Number of_type(ir::Builder& builder, const SignalType& type, ir::Id code) {
  if (type.kind == TypeKind::bits) return ir::Numbers(builder).spelled(code, false);
  return {code, type.low, type.high};
}

}  // namespace

StepTerms::StepTerms(const Specification& specification, Strays strays, Memory& memory,
                     Observers& observers, const Context& context)
    : memory_(memory),
      builder_(memory.builder()),
      numbers_(builder_),
      context_(context),
      measures_(observers.restarts) {
  for (const Signal& signal : specification.signals) {
    observers.sent.push_back(builder_.input(signal.name, signal.type.width()));
  }
  observers.design = observers.sent;
  for (std::size_t i = 0; i < specification.signals.size(); ++i) {
    const Signal& signal = specification.signals[i];
    const ir::Id code = observers.sent[i];
    if (signal.is_output()) observers.design[i] = builder_.input(signal.name, signal.type.width());
    const bool trusted = signal.is_output() && strays == Strays::anyhow;
    named_[signal.name] = {
        &signal, numbers_.spelled(code, signal.type.is_signed()),
        trusted ? of_type(builder_, signal.type, code) : value_of_code(builder_, signal.type, code),
        observers.design[i]};
  }
  // After a broken assumption, a variable's own rule may be among those that have lapsed.
  compute_variables(specification, specification.assumptions.empty() ? strays : Strays::clamped,
                    observers);
}

void StepTerms::compute_variables(const Specification& specification, Strays strays,
                                  Observers& observers) {
  for (const ComputedVariable& variable : specification.variables) {
    named_[variable.signal.name] = {
        .signal = &variable.signal,
        .about = fmt::format("var {} = {}", variable.signal.name, variable.text)};
  }
  waiting_.emplace();
  for (const ComputedVariable& variable : specification.variables) {
    const std::string& name = variable.signal.name;
    const SignalType& type = variable.signal.type;
    Named& named = named_.at(name);
    memory_.begin(name, named.about);
    named.raw = value(variable.value);
    const bool may_stray = type.kind == TypeKind::integer && strays == Strays::clamped;
    const ir::Id code = numbers_.code(
        may_stray ? numbers_.clamped(named.raw, type.low, type.high) : named.raw, type.width());
    observers.variables.push_back(
        of_type(builder_, type, builder_.named(with_narrow_sums(builder_, code), name)));
    named.now = observers.variables.back();
  }
  const auto waiting = std::exchange(waiting_, std::nullopt);
  for (const auto& finish : waiting.value()) finish();
}

ir::Number StepTerms::named_value(Named& named, unsigned back) {
  const Signal& signal = *named.signal;
  const unsigned width = signal.type.width();
  const Integer from = signal.from.value_or(signal.type.low);
  if (back == kBeforeFirst) return numbers_.constant(from);
  if (back == 0) return named.now.value();
  while (named.earlier.size() < back) {
    const std::size_t steps = named.earlier.size() + 1;
    const auto add = [&] {
      return builder_.add_register(
          {signal.name + "_before", named.about,
           fmt::format("{}, {} ago", signal.name, counted(steps, "step")), Bits::of(from, width)},
          width);
    };
    if (steps > 1 || named.now) {
      const ir::Id later =
          steps > 1 ? named.earlier.back() : numbers_.code(named.now.value(), width);
      named.earlier.push_back(memory_.copy_of(later, Bits::of(from, width), add));
    } else {
      named.earlier.push_back(add());
      waiting_.value().emplace_back(
          [this, &named] { builder_.set_next(named.earlier[0], named.now.value().bits); });
    }
  }
  return of_type(builder_, signal.type, named.earlier[back - 1]);
}

/// With no `from`, a leg starts at `held[1] true ? prev(loc) : loc`. A measured one needs no guess.
bool StepTerms::is_start_of_measured_leg(const Term& term) const {
  if (term.op != Op::choice) return false;
  const Term& is_later = term.operands[0];
  const Term& last = term.operands[1];
  const Term& vehicle = term.operands[2];
  return is_later.op == Op::held && is_later.value == 1 &&
         is_later.operands[0].op == Op::constant && is_later.operands[0].value == 1 &&
         vehicle.op == Op::signal && last.op == Op::prev && last.operands[0].op == Op::signal &&
         last.operands[0].signal == vehicle.signal && is_measured(signal(vehicle.signal));
}

/// `prev(term)`: one register for the result, or else those of the signals in it, which more rules
/// can share and which can be made before a variable is known.
ir::Number StepTerms::before(const Term& term, unsigned back) {
  constexpr unsigned kNarrowSignal = 2;
  if (back == kBeforeFirst) return value(term, back);
  std::set<std::string_view> names;
  add_names(term, names);
  const bool moves =
      std::ranges::any_of(names, [&](auto name) { return is_measured(signal(name)); });
  const bool by_signal = moves || term.op == Op::signal || term.op == Op::negation ||
                         term.op == Op::prev ||
                         (names.size() == 1 && !looks_back(term) &&
                          signal(*names.begin()).type.width() <= kNarrowSignal);
  if (back > 0 || waiting_ || by_signal) return value(term, back + 1);

  const ir::Number now = value(term, 0);
  const ir::Number first = value(term, kBeforeFirst);
  ir::Number held{{}, std::min(now.low, first.low), std::max(now.high, first.high)};
  const unsigned width = std::max(width_of(held.low, held.high), builder_.width(now.bits));
  const ir::Id first_code = numbers_.code(first, width);
  const Bits initial = *builder_.module().constant(first_code);
  held.bits = memory_.copy_of(numbers_.code(now, width), initial, [&] {
    return memory_.add("before", "a value of the last step", width, initial);
  });
  return held;
}

ir::Id StepTerms::past(const Term& term, unsigned back) {
  if (back == kBeforeFirst) return builder_.truth(false);
  if (back > 0) {
    const ir::Id last = memory_.add("before", "a value of the last step", 1);
    const auto finish = [this, last, &term] { builder_.set_next(last, past(term, 0)); };
    if (waiting_) {
      waiting_->emplace_back(finish);
    } else {
      finish();
    }
    return memory_.delayed(last, back - 1);
  }
  const ir::Id first = condition(term.operands[0], 0);
  const auto steps = static_cast<std::uint64_t>(term.value);
  if (term.op == Op::once) return memory_.lately(first, steps, false);
  if (term.op == Op::held)
    return builder_.invert(memory_.lately(builder_.invert(first), steps, true));
  const ir::Id second = condition(term.operands[1], 0);
  const auto [entry, added] = sinces_.try_emplace({first, second});
  if (added) {
    const ir::Id so_far = memory_.add("since", "'since' held in the last step", 1);
    entry->second = builder_.either(second, builder_.both(first, so_far));
    builder_.set_next(so_far, entry->second);
  }
  return entry->second;
}

ir::Number StepTerms::look_up(const SparseTable& table, ir::Id key) {
  const unsigned width = builder_.width(key);
  const auto fits = [&](const auto& entry) { return width >= 62 || entry.first >> width == 0; };
  const Entries entries(table.entries.begin(), std::ranges::partition_point(table.entries, fits));
  ir::Number result{{}, 0, table.otherwise};
  for (const auto& entry : entries) result.high = std::max<Integer>(result.high, entry.second);
  Diagrams diagrams(context_);
  const Node root = trie_of(diagrams, entries, width, width, leaf(table.otherwise));
  result.bits = ir::add_table(builder_, diagrams, root, width_of(0, result.high), table.about,
                              [&](Variable top) { return builder_.bit(key, width - 1 - top); });
  return result;
}

ir::Number StepTerms::value(const Term& term, unsigned back) {
  switch (term.op) {
    case Op::constant:
      return numbers_.constant(term.value);
    case Op::signal: {
      Named& named = named_.at(term.signal);
      if (back == 0 || back == kBeforeFirst || !is_measured(*named.signal))
        return named_value(named, back);
      return named_value(named_.at(named.signal->at.value()), back - 1);
    }
    case Op::design:
      return value_of_code(builder_, signal(term.signal).type, named_.at(term.signal).design);
    case Op::prev:
      return before(term.operands[0], back);
    case Op::since:
    case Op::once:
    case Op::held:
      return {past(term, back)};
    default:
      if (is_start_of_measured_leg(term)) return value(term.operands[1], back);
      return term.op < Op::equal ? arithmetic(term, back) : ir::Number{logic(term, back)};
  }
}

ir::Number StepTerms::arithmetic(const Term& term, unsigned back) {
  if (term.op == Op::sum) {
    ir::Number total = numbers_.constant(0);
    for (const Term& part : term.operands) {
      const bool is_minus = part.op == Op::scale && part.value == -1;
      const ir::Number number = value(is_minus ? part.operands[0] : part, back);
      total = is_minus ? numbers_.difference(total, number) : numbers_.sum(total, number);
    }
    return total;
  }
  std::vector<ir::Number> x;
  for (const Term& operand : term.operands) x.push_back(value(operand, back));
  switch (term.op) {
    case Op::scale:
      return numbers_.scaled(x[0], term.value);
    case Op::quotient:
      return numbers_.quotient(x[0], term.value);
    case Op::remainder:
      return numbers_.remainder(x[0], term.value);
    case Op::magnitude:
      return numbers_.magnitude(x[0]);
    case Op::choice:
      return numbers_.choice(numbers_.code(x[0], 1), x[1], x[2]);
    case Op::slice: {
      const auto low = static_cast<unsigned>(term.value);
      const ir::Id whole =
          numbers_.code(x[0], std::max(builder_.width(x[0].bits), low + term.width));
      return numbers_.spelled(builder_.slice(whole, low, term.width), false);
    }
    case Op::lookup: {
      const ir::Id key = numbers_.code(x[0], width_of(0, x[0].high));
      const auto [entry, added] = entries_.try_emplace({term.table.get(), key});
      if (added) entry->second = look_up(*term.table, key);
      return entry->second;
    }
    default:
      for (const ir::Number& other : std::span(x).subspan(1)) {
        x[0] = term.op == Op::least ? numbers_.least(x[0], other) : numbers_.greatest(x[0], other);
      }
      return x[0];
  }
}

/// Marks a constant as the code of a named value, where it is compared with a signal that has
/// those.
ir::Number StepTerms::labelled(const ir::Number& number, const Term& other) {
  if (other.op == Op::prev) return labelled(number, other.operands[0]);
  if (number.low != number.high || (other.op != Op::signal && other.op != Op::design))
    return number;
  const SignalType& type = signal(other.signal).type;
  if (number.low < 0 || number.low >= std::ssize(type.names)) return number;
  return {builder_.constant(type.bits_of(number.low), type.width(), other.signal), number.low,
          number.low};
}

ir::Id StepTerms::comparison(const Term& term, unsigned back) {
  const ir::Number left = labelled(value(term.operands[0], back), term.operands[1]);
  const ir::Number right = labelled(value(term.operands[1], back), term.operands[0]);
  return term.op == Op::equal ? numbers_.equal(left, right) : numbers_.less(left, right);
}

ir::Id StepTerms::logic(const Term& term, unsigned back) {
  if (term.op == Op::equal || term.op == Op::less) return comparison(term, back);
  std::vector<ir::Id> x;
  for (const Term& operand : term.operands) x.push_back(condition(operand, back));
  if (term.op == Op::negation) return builder_.invert(x[0]);
  if (term.op == Op::conjunction) return builder_.all(x);
  if (term.op == Op::disjunction) return builder_.any(x);
  if (term.op == Op::implication) return builder_.implies(x[0], x[1]);
  ensure(term.op == Op::equivalence, "a formula about one step has no temporal operator");
  return builder_.equal(x[0], x[1]);
}

}  // namespace shieldsynth::observing
