#include "vcd_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// By their names in capitals.
using VcdScope = std::multimap<std::string, VcdVariable>;
/// By their paths. Only the variables that may be sought are kept.
using VcdScopes = std::map<std::string, VcdScope>;

/// `data[7:0]` is `data`, an element `hi[0]` is `hi_0`, and the escaped `\a+b` is `a+b`.
std::string plain_variable_name(std::string name) {
  if (name.starts_with('\\')) name.erase(0, 1);
  if (name.size() > 1 && name.ends_with('\\')) name.pop_back();
  if (const std::size_t open = name.rfind('[');
      open != std::string::npos && name.find(':', open) != std::string::npos) {
    name.resize(open);
  }
  std::erase(name, ']');
  std::ranges::replace(name, '[', '_');
  return name;
}

VcdVariable read_variable(VcdWords& words) {
  const std::vector<std::string> parts = words.rest_of_section();
  VcdVariable variable{.where = words.here()};
  if (parts.size() < 4) words.fail("a $var needs a type, a width, a code and a name");
  const char* end = parts[1].data() + parts[1].size();
  const auto read = std::from_chars(parts[1].data(), end, variable.width);
  if (read.ec != std::errc() || read.ptr != end) words.fail(in_quotes(parts[1]) + " is no width");
  variable.has_bits =
      variable.width > 0 && !is_among(parts[0], " real realtime shortreal string event ");
  variable.code = parts[2];
  std::string name;
  for (std::size_t at = 3; at < parts.size(); ++at) name += parts[at];
  variable.name = plain_variable_name(name);
  return variable;
}

void read_timescale(VcdWords& words, VcdHeader& header) {
  std::string text;
  for (const std::string& word : words.rest_of_section()) text += word;
  const std::size_t unit = std::min(text.find_first_not_of('0', 1), text.size());
  if (!text.starts_with('1') || !is_among(text.substr(unit), " s ms us ns ps fs ")) return;
  header.time_zeros = text.substr(1, unit - 1);
  header.time_unit = text.substr(unit);
}

VcdScopes read_scopes(VcdWords& words, const std::set<std::string>& kept, VcdHeader& header) {
  constexpr std::size_t kLongestPath = 4096;
  VcdScopes scopes;
  std::string path;
  std::vector<std::size_t> outer_lengths;
  for (std::string word(words.next()); word != "$enddefinitions"; word = words.next()) {
    if (word.empty()) words.fail("the file ends before $enddefinitions");
    if (!word.starts_with('$')) words.fail("expected a declaration, not " + in_quotes(word));
    if (word == "$var") {
      VcdVariable variable = read_variable(words);
      std::string key = in_capitals(variable.name);
      if (kept.contains(key)) scopes[path].emplace(std::move(key), std::move(variable));
    } else if (word == "$timescale") {
      read_timescale(words, header);
    } else if (const std::vector<std::string> parts = words.rest_of_section(); word == "$scope") {
      outer_lengths.push_back(path.size());
      if (parts.size() > 1) path += (path.empty() ? "" : ".") + parts[1];
      if (path.size() > kLongestPath) {
        words.fail(fmt::format("a scope's path is longer than the limit of {} bytes", kLongestPath),
                   Status::limit);
      }
    } else if (word == "$upscope") {
      if (outer_lengths.empty()) words.fail("this $upscope has no $scope");
      path.resize(outer_lengths.back());
      outer_lengths.pop_back();
    }
  }
  words.rest_of_section();
  return scopes;
}

struct ScopeMatch {
  std::string path;
  std::vector<std::optional<VcdVariable>> found;
  std::vector<std::string> missing;
};

/// A variable that has one sought name exactly does not stand for another in any case.
std::optional<VcdVariable> find_variable(const VcdScope& scope, const VcdSought& sought,
                                         const std::set<std::string>& exact_names) {
  for (const bool exactly : {true, false}) {
    for (const std::string& given : sought.names) {
      const std::string name = plain_variable_name(given);
      const VcdVariable* found = nullptr;
      for (auto [at, end] = scope.equal_range(in_capitals(name)); at != end; ++at) {
        const VcdVariable& variable = at->second;
        if (exactly ? variable.name != name : exact_names.contains(variable.name)) continue;
        if (found != nullptr && found->code != variable.code) {
          throw Error(Status::error, "two variables of a scope could be " + in_quotes(given),
                      variable.where);
        }
        found = &variable;
      }
      if (found != nullptr) return *found;
    }
  }
  return std::nullopt;
}

std::string listed_briefly(std::vector<std::string> items) {
  constexpr std::size_t kMostShown = 6;
  if (const std::size_t count = items.size(); count > kMostShown) {
    items.resize(kMostShown);
    items.back() = fmt::format("{} more", count - kMostShown + 1);
  }
  return listed(items);
}

/// `matches` are in the order of their paths, so a scope comes before those inside it.
ScopeMatch choose_scope(std::vector<ScopeMatch> matches, const Location& file, Diagnostics& notes) {
  const ScopeMatch& best = *std::ranges::min_element(
      matches, {}, [](const ScopeMatch& match) { return match.missing.size(); });
  if (!best.missing.empty()) {
    throw Error(Status::error,
                fmt::format("the scope {} has no variable for {}; one scope must hold the clock "
                            "(--clock), each input and each output of the design",
                            in_quotes(best.path), listed_briefly(best.missing)),
                file);
  }
  const auto code_of = [](const auto& variable) { return variable ? variable->code : ""; };
  std::vector<std::string> others;
  bool all_inside = true;
  for (const ScopeMatch& match : matches) {
    if (!match.missing.empty()) continue;
    if (std::ranges::equal(match.found, best.found, {}, code_of, code_of)) continue;
    others.push_back(in_quotes(match.path));
    all_inside = all_inside && (best.path.empty() || match.path.starts_with(best.path + "."));
  }
  if (others.empty()) return best;
  if (!all_inside) {
    others.insert(others.begin(), in_quotes(best.path));
    throw Error(Status::error,
                fmt::format("the scopes {} all have the signals; choose one with --scope",
                            listed_briefly(others)),
                file);
  }
  notes.push_back({Severity::note, file,
                   fmt::format("the signals are read in the scope {}; --scope can also choose {}",
                               in_quotes(best.path), listed_briefly(others))});
  return best;
}

}  // namespace

VcdHeader read_vcd_header(VcdWords& words, const std::vector<VcdSought>& sought,
                          const std::string& scope, Diagnostics& notes) {
  std::set<std::string> exact_names;
  std::set<std::string> kept;
  for (const VcdSought& one : sought) {
    for (const std::string& name : one.names) {
      kept.insert(in_capitals(*exact_names.insert(plain_variable_name(name)).first));
    }
  }
  VcdHeader header;
  const VcdScopes scopes = read_scopes(words, kept, header);
  const Location file{words.here().file};

  std::vector<ScopeMatch> matches;
  std::vector<std::string> paths;
  for (const auto& [path, variables] : scopes) {
    paths.push_back(in_quotes(path));
    const bool named = scopes.contains(scope)
                           ? path == scope
                           : in_capitals("." + path).ends_with(in_capitals("." + scope));
    if (!scope.empty() && !named) continue;
    ScopeMatch& match = matches.emplace_back(ScopeMatch{path});
    for (const VcdSought& one : sought) {
      match.found.push_back(find_variable(variables, one, exact_names));
      if (one.needed && !match.found.back()) match.missing.push_back(in_quotes(one.names.back()));
    }
  }
  if (scopes.empty())
    throw Error(Status::error, "the dump has neither the clock nor any signal", file);
  if (matches.empty()) {
    throw Error(Status::error,
                fmt::format("no scope {} has any of the signals; some are in {}", in_quotes(scope),
                            listed_briefly(paths)),
                file);
  }
  header.found = choose_scope(std::move(matches), file, notes).found;
  return header;
}

}  // namespace shieldsynth
