#include "scope.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lexer.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::string type_text(const SignalType& type) {
  if (type.kind == TypeKind::boolean) return "a Boolean";
  if (type.kind == TypeKind::integer) return fmt::format("a number in {}..{}", type.low, type.high);
  if (type.kind == TypeKind::waypoint) return "a waypoint of " + in_quotes(type.map->name);
  return "one of " + in_quotes(fmt::format("{{{}}}", fmt::join(type.names, ", ")));
}

Scope::Scope(std::span<const FileSyntax> files, std::span<const Signal> foreign,
             Constants& constants, Reporter& reporter, const Context& context)
    : constants_(constants), reporter_(reporter) {
  for (const Signal& signal : foreign) signals_.emplace(signal.name, DeclaredSignal{signal});
  for (const FileSyntax& file : files) {
    for (const MapSyntax& map : file.maps) {
      if (attempt([&] { declare_map(map, *file.source, context); })) continue;
      constants.doubt(unquoted(map.name));
    }
  }
  for (const FileSyntax& file : files) {
    declared_.emplace_back();
    for (const SignalSyntax& syntax : file.signals) {
      context.check();
      DeclaredSignal declared;
      const bool typed = attempt([&] { declared = with_type(syntax); });
      if (typed && syntax.from) {
        attempt([&] { declared.signal.from = value_before(*syntax.from, declared); });
      }
      declared.file = &file;
      for (const Span name : syntax.names) {
        if (typed && attempt([&] { declare_signal(name, declared); })) continue;
        constants.doubt(unquoted(name));
      }
    }
  }
}

void Scope::declare_map(const MapSyntax& syntax, const Source& source, const Context& context) {
  const std::string_view name = unquoted(syntax.name);
  if (const auto known = maps_.find(name); known != maps_.end()) {
    reporter_.fail(syntax.name, fmt::format("there is a map {} already", in_quotes(name)),
                   known->second.first, "it is declared here");
  }
  maps_.emplace(name,
                std::pair(syntax.name, build_map(syntax, source, constants_, reporter_, context)));
}

DeclaredSignal Scope::with_type(const SignalSyntax& syntax) {
  DeclaredSignal declared{{.direction = syntax.direction}};
  if (!syntax.type) return declared;
  const Expression& written = *syntax.type;
  SignalType& type = declared.signal.type;
  if (written.form == Form::range) {
    const auto [low, high] = constants_.range(written);
    type = SignalType::integer(low, high);
    if (type.width() > kMaxSignalBits) {
      reporter_.refuse(written.text, fmt::format("this type needs {} bits, and the limit is {}",
                                                 type.width(), kMaxSignalBits));
    }
  } else if (written.form == Form::set) {
    if (written.operands.empty()) reporter_.fail(written.text, "the type has no values");
    ValueNames& values = enumerations_.emplace_back("value", constants_, reporter_);
    for (const Expression& item : written.operands) values.declare(item);
    type = SignalType::enumeration(values.names());
    declared.values = &values;
  } else if (written.form != Form::name) {
    reporter_.fail(written.text,
                   "expected a type: a range such as 0..9, values such as {red, green}, or a map");
  } else if (const auto found = maps_.find(unquoted(written.mark)); found != maps_.end()) {
    type = SignalType::waypoint(found->second.second.map);
    declared.values = &found->second.second.waypoints;
  } else if (written.mark != "bool") {
    std::vector<std::string_view> known{"bool"};
    for (const auto& [name, map] : maps_) known.push_back(name);
    constants_.fail_unknown(written.mark, "type or map", known);
  }
  return declared;
}

std::int64_t Scope::value_before(const Expression& from, const DeclaredSignal& declared) {
  if (declared.values != nullptr) return declared.values->code(from);
  const SignalType& type = declared.signal.type;
  const bool is_truth =
      type.kind == TypeKind::boolean && constants_.value(from).form == Form::truth;
  const std::int64_t value = is_truth ? constants_.value(from).number : constants_.number(from);
  if (value < type.low || value > type.high) {
    reporter_.fail(from.text, fmt::format("{} is not {}", value, type_text(type)));
  }
  return value;
}

void Scope::declare_signal(Span name, DeclaredSignal declared) {
  Signal& signal = declared.signal;
  signal.name = unquoted(name);
  signal.where = reporter_.locate(name);
  if (const std::optional<Span> constant = constants_.place(signal.name)) {
    reporter_.fail(name, fmt::format("{} is a constant already", in_quotes(signal.name)), *constant,
                   "it is declared here");
  }
  const auto [entry, added] = signals_.emplace(signal.name, declared);
  if (added) {
    bits_ += signal.type.width();
    if (bits_ > kMaxPortBits) {
      reporter_.refuse(
          name, fmt::format("the signals have more bits than the limit of {}", kMaxPortBits));
    }
  } else {
    check_agreement(entry->second, declared);
    if (signal.from || entry->second.file == nullptr) entry->second = declared;
    entry->second.file = declared.file;
  }
  declared_.back().push_back(std::move(signal));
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
  if (known.file == declared.file) fail("is declared twice");
  const bool types_a_word = known.file == nullptr && first.type.kind == TypeKind::bits &&
                            first.type.width() == second.type.width();
  compare(
      types_a_word || (first.type.kind == second.type.kind && first.type.low == second.type.low &&
                       first.type.high == second.type.high && first.type.map == second.type.map &&
                       first.type.names == second.type.names),
      [](const Signal& signal) { return type_text(signal.type); });
  // Files of other formats may disagree about a direction, which is settled with a warning.
  compare(known.file == nullptr || first.direction == second.direction,
          [](const Signal& signal) { return signal.is_output() ? "an output" : "an input"; });
  compare(!first.from || !second.from || first.from == second.from, [](const Signal& signal) {
    return "from " + printable(signal.type.text(signal.type.encode(signal.from.value_or(0))));
  });
}

const DeclaredSignal* Scope::find(std::string_view name) const {
  const auto found = signals_.find(name);
  return found == signals_.end() ? nullptr : &found->second;
}

std::vector<std::string_view> Scope::signal_names() const {
  std::vector<std::string_view> names;
  names.reserve(signals_.size());
  for (const auto& [name, declared] : signals_) names.push_back(name);
  return names;
}

std::vector<Signal> Scope::declared_in(std::size_t file) const {
  std::vector<Signal> signals = declared_[file];
  for (Signal& signal : signals) signal.from = find(signal.name)->signal.from;
  return signals;
}

std::optional<std::string> Scope::other_meaning(std::string_view name) const {
  if (maps_.contains(name)) return "a map";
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
