#include "shieldsynth/spec/hoa_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "hoa_tokens.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMaxDeclaredStates = 5'000'000;

class HoaParser {
 public:
  HoaParser(HoaTokens& tokens, const Source& source, Diagnostics& warnings)
      : tokens_(tokens), source_(source), warnings_(warnings) {}

  HoaFile parse() {
    file_.header = file_.start_header = tokens_.text();
    tokens_.expect("HOA:");
    if (tokens_.text() != "v1" && !tokens_.text().starts_with("v1.")) {
      tokens_.fail_expecting("the version v1");
    }
    tokens_.take();
    while (tokens_.kind() == Token::header && tokens_.text() != "State:") read_header_item();
    tokens_.expect("--BODY--");
    check_header();
    while (tokens_.accept("State:")) read_state();
    if (!tokens_.accept("--END--")) tokens_.fail_expecting("an edge, 'State:' or '--END--'");
    warn_of_missing_state();
    return std::move(file_);
  }

 private:
  using Token = HoaTokens::Kind;
  using Mention = std::pair<std::uint32_t, std::string_view>;  ///< A number, and where it stands.
  static constexpr std::size_t kMostNesting = 1000;
  static constexpr std::size_t kMostMarks = 64;

  void read_header_item() {
    const std::string_view name = tokens_.take();
    const bool once = name == "States:" || name == "AP:" || name == "Acceptance:" || name == "HOA:";
    if (once && !headers_.insert(name).second) tokens_.fail(name, in_quotes(name) + " comes twice");
    if (name == "States:") return read_state_count();
    if (name == "AP:") return read_propositions();
    if (name == "Alias:") return read_alias();
    if (name == "Start:") {
      file_.start_header = name;
      file_.starts.push_back(read_target());
    } else if (name == "Acceptance:") {
      file_.acceptance_header = name;
      sets_ = tokens_.take_number("the number of acceptance sets");
      read_formula(true);
      file_.acceptance = terms_;
    } else if (name == "controllable-AP:") {
      file_.names_outputs = true;
      while (tokens_.kind() == Token::number) controllable_.push_back(read_proposition());
    } else if (name == "spot-state-player:") {
      read_players(name);
    } else if (name[0] >= 'A' && name[0] <= 'Z') {
      tokens_.fail(name, "unknown header " + in_quotes(name) +
                             "; its capital says that it changes the automaton's meaning");
    } else {
      while (tokens_.kind() != Token::header && tokens_.kind() != Token::marker &&
             tokens_.kind() != Token::end_of_file) {
        tokens_.take();
      }
    }
  }

  /// A split game takes one edge for the inputs and another for the outputs.
  void read_players(std::string_view header) {
    while (tokens_.kind() == Token::number) {
      if (tokens_.take_number("a player") == 0) continue;
      tokens_.fail(
          header,
          "'spot-state-player' says that this is a split game, in which a step takes two "
          "edges; give an automaton with one edge for each step, as ltl2tgba -D writes it");
    }
  }

  void read_state_count() {
    const std::string_view at = tokens_.text();
    state_count_ = tokens_.take_number("the number of states");
    if (*state_count_ <= kMaxDeclaredStates) return;
    tokens_.fail(
        at, fmt::format("the header declares more states than the limit of {}", kMaxDeclaredStates),
        Status::limit);
  }

  void read_propositions() {
    const std::string_view at = tokens_.text();
    const std::uint32_t count = tokens_.take_number("the number of propositions");
    if (count > kMaxFileSignals) {
      tokens_.fail(
          at, fmt::format("the header declares more signals than the limit of {}", kMaxFileSignals),
          Status::limit);
    }
    auto& known = file_.propositions;
    while (tokens_.kind() == Token::string && known.size() <= count) {
      const std::string_view where = tokens_.text();
      std::string name = tokens_.take_string();
      if (name.empty()) tokens_.fail(where, "a proposition needs a name");
      if (std::ranges::count(known, name, &HoaFile::Proposition::name) > 0) {
        tokens_.fail(where, "two propositions are named " + in_quotes(name));
      }
      known.push_back({std::move(name), where});
    }
    if (known.size() == count) return;
    tokens_.fail(at,
                 fmt::format("the header declares {}, but names {}", counted(count, "proposition"),
                             known.size() < count ? "fewer" : "more"));
  }

  void read_alias() {
    if (tokens_.kind() != Token::alias) tokens_.fail_expecting("an alias such as @a");
    const std::string_view name = tokens_.take();
    if (!aliases_.emplace(name, read_label()).second) {
      tokens_.fail(name, "the alias " + in_quotes(name) + " is defined twice");
    }
  }

  /// Header items come in any order, so numbers are checked against their counts afterwards.
  std::uint32_t read_proposition() {
    const std::string_view at = tokens_.text();
    const std::uint32_t number = tokens_.take_number("a proposition's number, an alias, t or f");
    if (!highest_proposition_ || number > highest_proposition_->first)
      highest_proposition_ = {number, at};
    return number;
  }
  void check_below(Mention mention, std::size_t count, std::string_view noun) const {
    if (mention.first < count) return;
    tokens_.fail(mention.second,
                 fmt::format("unknown {} {}: the header declares {}, numbered from 0", noun,
                             mention.first, counted(count, noun)));
  }
  void check_propositions() const {
    if (highest_proposition_)
      check_below(*highest_proposition_, file_.propositions.size(), "proposition");
  }

  void check_header() {
    if (file_.acceptance.empty()) {
      tokens_.fail(
          file_.header,
          "the header has no 'Acceptance:' line; a safety automaton's is 'Acceptance: 0 t'");
    }
    check_propositions();
    for (const std::uint32_t number : controllable_) file_.propositions[number].controllable = true;
    for (const Mention& mention : first_mentions_)
      check_below(mention, state_count_.value_or(UINT32_MAX), "state");
  }

  std::uint32_t read_state_number() {
    const std::string_view at = tokens_.text();
    const Mention mention{tokens_.take_number("a state's number"), at};
    if (state_count_) check_below(mention, *state_count_, "state");
    const std::uint32_t state = file_.states.intern(mention.first);
    if (state == first_mentions_.size()) {
      first_mentions_.push_back(mention);
      defined_.push_back(false);
    }
    return state;
  }
  std::uint32_t read_target() {
    const std::uint32_t state = read_state_number();
    if (tokens_.text() != "&") return state;
    tokens_.fail(
        tokens_.text(),
        "this automaton is alternating; Spot's autfilt --remove-alternation makes one that is not");
  }

  void read_formula(bool acceptance) {
    terms_.clear();
    read_disjunction(acceptance, 0);
  }
  void read_disjunction(bool acceptance, std::size_t depth) {
    if (depth > kMostNesting) {
      tokens_.fail(tokens_.text(),
                   fmt::format("brackets nest deeper than the limit of {}", kMostNesting),
                   Status::limit);
    }
    for (bool first = true; first || tokens_.accept("|"); first = false) {
      read_operand(acceptance, depth);
      while (tokens_.accept("&")) {
        read_operand(acceptance, depth);
        terms_.push_back({HoaTerm::conjunction});
      }
      if (!first) terms_.push_back({HoaTerm::disjunction});
    }
  }
  void read_operand(bool acceptance, std::size_t depth) {
    bool negated = false;
    while (!acceptance && tokens_.accept("!")) negated = !negated;
    if (tokens_.accept("(")) {
      read_disjunction(acceptance, depth + 1);
      tokens_.expect(")");
    } else if (tokens_.text() == "t" || tokens_.text() == "f") {
      terms_.push_back({HoaTerm::constant, tokens_.take() == "t" ? 1U : 0U});
    } else if (acceptance) {
      read_acceptance_atom();
    } else if (tokens_.kind() == Token::alias) {
      const auto found = aliases_.find(tokens_.text());
      if (found == aliases_.end())
        tokens_.fail(tokens_.text(), "unknown alias " + in_quotes(tokens_.text()));
      tokens_.take();
      terms_.push_back({HoaTerm::alias, found->second});
    } else {
      terms_.push_back({HoaTerm::proposition, read_proposition()});
    }
    if (negated) terms_.push_back({HoaTerm::negation});
  }

  std::uint32_t read_set() {
    const std::string_view at = tokens_.text();
    const std::uint32_t set = tokens_.take_number("an acceptance set's number");
    check_below({set, at}, sets_, "acceptance set");
    return set;
  }
  void read_acceptance_atom() {
    if (tokens_.text() != "Inf" && tokens_.text() != "Fin")
      tokens_.fail_expecting("Inf, Fin, t or f");
    const std::string_view name = tokens_.take();
    tokens_.expect("(");
    const std::uint32_t complemented = tokens_.accept("!") ? 1 : 0;
    const std::uint32_t bit = marks_.intern(read_set(), complemented);
    tokens_.expect(")");
    if (bit >= kMostMarks) {
      tokens_.fail(name,
                   fmt::format("the condition uses more sets than the limit of {}", kMostMarks),
                   Status::limit);
    }
    terms_.push_back({name == "Inf" ? HoaTerm::inf : HoaTerm::fin, bit});
  }

  /// A bit for each set read that the condition speaks of, complemented or not.
  std::uint64_t read_marks() {
    std::uint64_t marks = 0;
    if (!tokens_.accept("{")) return marks;
    while (!tokens_.accept("}")) {
      const std::uint32_t set = read_set();
      for (std::size_t bit = 0; bit < marks_.size(); ++bit) {
        if (marks_.pair(bit).first == set) marks |= 1ULL << bit;
      }
    }
    return marks;
  }

  std::uint32_t read_label() {
    read_formula(false);
    file_.labels.add(terms_);
    return static_cast<std::uint32_t>(file_.labels.size() - 1);
  }
  std::optional<std::uint32_t> read_bracketed_label() {
    if (!tokens_.accept("[")) return std::nullopt;
    const std::uint32_t label = read_label();
    tokens_.expect("]");
    check_propositions();
    return label;
  }

  void read_state() {
    const std::optional<std::uint32_t> state_label = read_bracketed_label();
    const std::string_view at = tokens_.text();
    const std::uint32_t from = read_state_number();
    if (defined_[from]) tokens_.fail(at, fmt::format("state {} is defined twice", at));
    defined_[from] = true;
    if (tokens_.kind() == Token::string) tokens_.take();
    const std::uint64_t state_marks = read_marks();
    std::uint64_t complemented = 0;
    for (std::size_t bit = 0; bit < marks_.size(); ++bit) {
      complemented |= std::uint64_t{marks_.pair(bit).second} << bit;
    }

    const bool labelled = !state_label && tokens_.text() == "[";
    const bool implicit = !state_label && !labelled;
    std::uint32_t count = 0;
    for (; tokens_.text() == "[" || tokens_.kind() == Token::number; ++count) {
      if ((tokens_.text() == "[") != labelled) {
        tokens_.fail(tokens_.text(), state_label
                                         ? "a state with a label cannot have edges with labels"
                                         : "either all of a state's edges have labels, or none");
      }
      const std::uint32_t label = read_bracketed_label().value_or(state_label.value_or(count));
      const std::uint32_t to = read_target();
      file_.edges.push_back(
          {from, to, label, implicit, (state_marks | read_marks()) ^ complemented});
    }
    const std::size_t bits = file_.propositions.size();
    if (!implicit || count == 0 || (bits < 32 && count == 1U << bits)) return;
    tokens_.fail(at, fmt::format("with no labels, a state needs an edge for each of the 2^{} "
                                 "letters, but this one has {}",
                                 bits, count));
  }

  void warn_of_missing_state() const {
    const auto missing = std::find(defined_.begin(), defined_.end(), false);
    if (missing == defined_.end()) return;
    const auto [number, at] = first_mentions_[missing - defined_.begin()];
    warnings_.push_back(
        {Severity::warning, source_.locate(at),
         fmt::format("state {} is never defined, so it is taken as unsafe", number)});
  }

  HoaTokens& tokens_;
  const Source& source_;
  Diagnostics& warnings_;
  HoaFile file_;
  std::set<std::string_view> headers_{"HOA:"};
  std::optional<std::uint32_t> state_count_;
  std::uint32_t sets_ = 0;
  KeyInterner marks_;  ///< Pairs of a set and whether it is complemented.
  std::map<std::string_view, std::uint32_t> aliases_;
  std::vector<std::uint32_t> controllable_;
  std::optional<Mention> highest_proposition_;
  std::vector<Mention> first_mentions_;  ///< By state.
  std::vector<bool> defined_;
  std::vector<HoaTerm> terms_;
};

}  // namespace

std::vector<HoaFile> parse_hoa(const Source& source, const Context& context,
                               Diagnostics& warnings) {
  constexpr std::size_t kMostAutomata = 1000;
  HoaTokens tokens(source, context);
  std::vector<HoaFile> files;
  while (tokens.kind() != HoaTokens::Kind::end_of_file) {
    if (files.size() == kMostAutomata) {
      throw Error(Status::limit,
                  fmt::format("the file has more automata than the limit of {}", kMostAutomata),
                  {source.name});
    }
    files.push_back(HoaParser(tokens, source, warnings).parse());
  }
  return files;
}

}  // namespace shieldsynth
