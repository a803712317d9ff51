#include "scope.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "limits.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth::language {

Scope::Scope(std::span<const FileSyntax> files, std::span<const Signal> foreign,
             const Expander& expander, const Arrays& arrays, Constants& constants,
             Reporter& reporter, const Context& context)
    : expander_(expander),
      arrays_(arrays),
      constants_(constants),
      reporter_(reporter),
      context_(context) {
  for (const Signal& signal : foreign) {
    signals_.emplace(signal.name, DeclaredSignal{.signal = signal, .is_foreign = true});
  }
  for (const FileSyntax& file : files) {
    declared_.try_emplace(&file);
    for (const MapSyntax& map : file.maps) {
      if (attempt([&] { declare_map(map, *file.source); })) continue;
      constants.doubt(unquoted(map.name));
    }
  }
}

void Scope::declare_map(const MapSyntax& syntax, const Source& source) {
  const std::string_view name = unquoted(syntax.name);
  if (const auto known = maps_.find(name); known != maps_.end()) {
    reporter_.fail(syntax.name, fmt::format("there is a map {} already", in_quotes(name)),
                   known->second.first, "it is declared here");
  }
  maps_.emplace(name,
                std::pair(syntax.name, build_map(syntax, source, constants_, reporter_, context_)));
}

void Scope::declare(const SignalSyntax& syntax, const FileSyntax& file) {
  DeclaredSignal declared = with_type(syntax);
  declared.file = &file;
  const std::size_t count = syntax.names.size();
  value_names_ += count * declared.signal.type.names.size();
  if (value_names_ > kMaxValueNames) {
    reporter_.refuse(syntax.names[0].mark,
                     fmt::format("the signals have more named values together than the limit of {}",
                                 kMaxValueNames));
  }
  const auto from = values_of_type(syntax.from, declared, count);
  const auto safe = values_of_type(syntax.safe, declared, count);
  const char* failed = nullptr;
  for (std::size_t i = 0; i < count; ++i) {
    context_.check();
    const Expression& name = syntax.names[i];
    declared.signal.from = from[i];
    declared.signal.safe = safe[i];
    if (is_cut_into_cases(declared.signal.type)) {
      declared.real_from = real_value(syntax.from, i, count);
      declared.real_safe = real_value(syntax.safe, i, count);
    }
    // The other elements of an array would repeat the error.
    if (name.mark.data() != failed && !attempt([&] { declare_signal(name, declared); }))
      failed = name.mark.data();
  }
  if (failed != nullptr) throw Abandoned{};
}

void Scope::check_name_is_free(std::string_view name, Span place) const {
  const auto refuse = [&](std::optional<Span> other, std::string_view what) {
    if (!other) return;
    reporter_.fail(place, fmt::format("{} is {} already", in_quotes(name), what), *other,
                   "it is declared here");
  };
  refuse(constants_.place(name), "a constant");
  refuse(expander_.place_of_def(name), "a def");
}

void Scope::declare_signal(const Expression& name, DeclaredSignal declared) {
  Signal& signal = declared.signal;
  signal.name = name.name();
  signal.where = reporter_.locate(name.mark);
  check_name_is_free(signal.name, name.mark);
  if (arrays_.contains(signal.name)) {
    reporter_.fail(name.mark, fmt::format("{} is an array already", in_quotes(signal.name)),
                   arrays_.place(signal.name), "it is declared here");
  }
  if (const std::string_view array = unquoted(name.mark); array != signal.name) {
    check_name_is_free(array, name.mark);
    if (const DeclaredSignal* other = find(array)) {
      reporter_.report({{Severity::error, signal.where, in_quotes(array) + " is a signal already"},
                        {Severity::note, other->signal.where, "it is declared here"}});
      throw Abandoned{};
    }
  }
  const auto [entry, added] = signals_.try_emplace(signal.name, declared);
  DeclaredSignal& known = entry->second;
  if (added) {
    bits_ += signal.type.width();
    if (bits_ > kMaxPortBits) {
      reporter_.refuse(
          name.mark, fmt::format("the signals have more bits than the limit of {}", kMaxPortBits));
    }
  } else {
    check_agreement(known, declared);
    const Signal before = known.signal;
    if (signal.from || signal.safe || known.file == nullptr) known.signal = signal;
    if (!signal.from) known.signal.from = before.from;
    if (!signal.safe) known.signal.safe = before.safe;
    if (declared.real_from) known.real_from = declared.real_from;
    if (declared.real_safe) known.real_safe = declared.real_safe;
    known.values = declared.values;
    known.file = declared.file;
  }
  if (declared.role == Role::port) declared_.at(declared.file).push_back(std::move(signal));
}

void Scope::check_agreement(const DeclaredSignal& known, const DeclaredSignal& declared) {
  const Signal& first = known.signal;
  const Signal& second = declared.signal;
  const auto fail = [&](const std::string& problem) {
    reporter_.report({{Severity::error, second.where, in_quotes(second.name) + " " + problem},
                      {Severity::note, first.where, "the other declaration is here"}});
    throw Abandoned{};
  };
  const auto compare = [&](bool agree, const auto& describe) {
    if (agree) return;
    fail(fmt::format("is {} here, but {} in {}", describe(second), describe(first),
                     first.where.file));
  };
  if (known.file == declared.file || known.role != Role::port || declared.role != Role::port)
    fail("is declared twice");
  const bool types_a_word = known.file == nullptr && first.type.kind == TypeKind::bits &&
                            first.type.width() == second.type.width() &&
                            !is_cut_into_cases(second.type);
  const bool same_type =
      first.type.kind == second.type.kind && first.type.low == second.type.low &&
      first.type.high == second.type.high && first.type.map == second.type.map &&
      first.type.names == second.type.names && first.type.bit_count == second.type.bit_count &&
      ((!first.type.real && !second.type.real) || type_text(first.type) == type_text(second.type));
  compare(types_a_word || same_type, [](const Signal& signal) { return type_text(signal.type); });
  // Files of other formats may disagree about a direction, which is settled with a warning.
  compare(known.file == nullptr || first.direction == second.direction,
          [](const Signal& signal) { return signal.is_output() ? "an output" : "an input"; });
  const auto compare_reals = [&](const auto& before, const auto& now, std::string_view word) {
    if (!before || !now || before == now) return;
    fail(fmt::format("is {0} {1} here, but {0} {2} in {3}", word, now->text(), before->text(),
                     first.where.file));
  };
  compare_reals(known.real_from, declared.real_from, "from");
  compare_reals(known.real_safe, declared.real_safe, "safe");
  compare(!first.from || !second.from || first.from == second.from, [](const Signal& signal) {
    return "from " + printable(signal.type.wide_text(signal.type.bits_of(signal.from.value_or(0))));
  });
  compare(!first.safe || !second.safe || first.safe == second.safe, [](const Signal& signal) {
    return "safe " + printable(signal.type.wide_text(signal.type.bits_of(signal.safe.value_or(0))));
  });
}

const DeclaredSignal* Scope::find(std::string_view name) const {
  const auto found = signals_.find(name);
  return found == signals_.end() ? nullptr : &found->second;
}

void Scope::fail_unknown(const Expression& name) const {
  if (constants_.is_doubtful(name)) throw Abandoned{};
  if (const std::optional<std::string> meaning = other_meaning(name.name())) {
    reporter_.fail(name.mark, fmt::format("expected a signal, but {} is {}", in_quotes(name.name()),
                                          *meaning));
  }
  std::vector<std::string_view> known;
  for (const auto& entry : signals_) known.push_back(entry.first);
  for (const auto& more : {constants_.names(), expander_.def_names(), arrays_.names()}) {
    known.insert(known.end(), more.begin(), more.end());
  }
  known.insert(known.end(), {"true", "false"});
  constants_.fail_unknown(name, "name", known);
}

std::vector<Signal> Scope::declared_in(const FileSyntax& file) const {
  std::vector<Signal> signals = declared_.at(&file);
  for (Signal& signal : signals) {
    const Signal& known = find(signal.name)->signal;
    signal.from = known.from;
    if (!signal.type.real || is_cut_into_cases(signal.type)) continue;
    RealForm form = *signal.type.real;
    form.from = (known.from.value_or(0) * form.step).nearest_double();
    signal.type.real = std::make_shared<const RealForm>(std::move(form));
  }
  return signals;
}

std::optional<std::string> Scope::other_meaning(std::string_view name) const {
  if (maps_.contains(name)) return "a map";
  if (arrays_.contains(name)) return "an array; give it an index";
  for (const auto& [map_name, entry] : maps_) {
    const std::vector<Zone>& zones = entry.second.map->zones;
    if (std::ranges::find(zones, name, &Zone::name) != zones.end()) {
      return "a zone of " + in_quotes(map_name);
    }
  }
  for (const auto& [signal, declared] : signals_) {
    if (declared.values != nullptr && declared.values->find(name)) {
      return "a value of " + in_quotes(signal);
    }
  }
  return std::nullopt;
}

}  // namespace shieldsynth::language
