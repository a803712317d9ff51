#include "scheduling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "accesses.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

using NameSet = std::unordered_set<std::string_view>;

/// The names of the design's nets and variables, with no scopes and no indices.
NameSet variables_of(const Design& design) {
  NameSet names;
  for (const Wire& wire : design.wires) {
    if (!wire.is_authors() || wire.name.find("$func$") != std::string_view::npos) continue;
    names.insert(wire.name);  // As an escaped identifier.
    std::string_view name = wire.plain_name();
    name.remove_prefix(name.rfind('.') + 1);
    names.insert(name.substr(0, name.find('[')));
  }
  return names;
}

/// Searches one module.
class Scheduler {
 public:
  Scheduler(const Tokens& tokens, const NameSet& variables, std::vector<Hazard>& hazards)
      : tokens_(tokens), variables_(variables), hazards_(hazards) {}

  void search(std::size_t begin, std::size_t end) {
    for (std::size_t n = begin; n < end; ++n) {
      find_timing(n);
      if (tokens_.is(n, " posedge negedge ")) clocks_.insert(tokens_[n + 1]);
      if (tokens_[n] == "task") note_task(n);
      if (tokens_[n] == "function" || tokens_[n] == "task") note_routine(n);
      if (tokens_.is(n, " parameter localparam genvar ")) note_constants(n + 1);
    }
    for (std::size_t n = begin; n < end; ++n) find_constant_x(n);
    for (std::size_t n = begin; n < end;) n = item(n);
    for (const auto& [name, assignment] : raced_) {
      if (!read_elsewhere(name, assignment.second)) continue;
      warn(assignment.first,
           "{} is assigned with = at a clock edge and is read elsewhere, which is a race in a "
           "simulator; use <=");
    }
  }

 private:
  static constexpr std::size_t kOutsideBlocks = 0;

  void warn(std::size_t token, std::string_view message) {
    hazards_.push_back(
        {tokens_[token], fmt::format(fmt::runtime(message), in_quotes(tokens_[token]))});
  }

  [[nodiscard]] bool is_variable(std::size_t token) const {
    return variables_.contains(tokens_[token]) && !constants_.contains(tokens_[token]);
  }

  void find_timing(std::size_t n) {
    if (tokens_.is(n, " force release deassign ") && tokens_.is_name(n + 1) &&
        !tokens_.is(n + 1, " or begin ")) {
      warn(n, "{} acts in a simulator and not in gates");
    }
    if (tokens_[n] == "specify") warn(n, "the proof ignores the delays of this {} block");
    if (tokens_[n] != "#") return;
    const bool gives_parameters =
        tokens_.is_name(n - 1) && tokens_[n + 1] == "(" &&
        !tokens_.is(n - 1,
                    " assign wire tri signed always initial begin end else and or nand nor "
                    "xor xnor buf not bufif0 bufif1 notif0 notif1 ");
    if (!gives_parameters) {
      warn(n, "a simulator waits for this delay, while synthesis and the proof ignore it");
    }
  }

  /// Yosys works out such a comparison while it parses, and as a simulator does.
  void find_constant_x(std::size_t n) {
    if (tokens_[n] != "===" && tokens_[n] != "!==") return;
    const auto has_x = [&](std::size_t side) {
      return tokens_[side].find_first_of("xXzZ?", tokens_[side].find('\'')) !=
             std::string_view::npos;
    };
    const auto is_constant = [&](std::size_t side) {
      return has_x(side) || constants_.contains(tokens_[side]);
    };
    if ((has_x(n - 1) || has_x(n + 1)) && is_constant(n - 1) && is_constant(n + 1)) {
      warn(n, "{} finds an x or a z in a simulator, and never in gates");
    }
  }

  void note_task(std::size_t begin) {
    const std::size_t name = tokens_.find(begin, " ( ; ") - 1;
    std::vector<bool>& outputs = tasks_[tokens_[name]];
    std::string_view direction;
    for (std::size_t n = name, end = end_of_routine(begin); n < end; ++n) {
      if (tokens_.is(n, " input output inout ")) direction = tokens_[n];
      if (tokens_[n] == "[") n = tokens_.after(n) - 1;
      if (tokens_[n] == ";") direction = "";
      if (!direction.empty() && tokens_.is(n + 1, " , ; ) ") && tokens_.is_name(n))
        outputs.push_back(direction == "output");
    }
  }

  void note_constants(std::size_t n) {
    for (; !tokens_.is(n, " ; ) ") && n < tokens_.size(); n = tokens_.after(n)) {
      if (tokens_.is(n + 1, " = , ; ") && tokens_.is_name(n)) constants_.insert(tokens_[n]);
      if (tokens_[n] == "=") n = tokens_.find(n, " , ; ") - 1;
    }
  }

  [[nodiscard]] std::size_t end_of_routine(std::size_t n) const {
    while (n < tokens_.size() && !tokens_.is(n, " endfunction endtask ")) ++n;
    return n;
  }

  /// Notes the variables of the module that a function or a task uses without being given them.
  void note_routine(std::size_t begin) {
    const std::size_t name = tokens_.find(begin, " ( ; ") - 1;
    const std::size_t end = end_of_routine(begin);
    NameSet own;
    std::vector<std::size_t>& outer = routines_[tokens_[name]];
    bool declaring = true;
    for (std::size_t n = name; n < end; ++n) {
      declaring = tokens_.is(n, kDeclarationWords) || (declaring && !tokens_.is(n, " ; = "));
      if (!tokens_.is_name(n)) continue;
      if (declaring) own.insert(tokens_[n]);
      if (own.contains(tokens_[n])) continue;
      if (variables_.contains(tokens_[n])) outer.push_back(n);
      const auto callee = routines_.find(tokens_[n]);
      if (callee != routines_.end() && !callee->second.empty()) outer.push_back(callee->second[0]);
    }
  }

  /// `wakes` tells whether a change of the name at a token runs the caller again.
  template <class Wakes>
  void check_call(std::size_t call, Wakes wakes) {
    const auto routine = routines_.find(tokens_[call]);
    if (routine == routines_.end()) return;
    for (const std::size_t used : routine->second) {
      if (!is_variable(used) || wakes(used)) continue;
      hazards_.push_back(
          {tokens_[call], fmt::format("a simulator does not call {} again when {} changes; make "
                                      "that an argument",
                                      in_quotes(tokens_[call]), in_quotes(tokens_[used]))});
      return;
    }
  }

  /// Returns the token after the item at `n`, or after `n` if that starts none of note.
  std::size_t item(std::size_t n) {
    if (!tokens_.is_name(n)) return n + 1;
    if (tokens_.is(n, " function task ")) return end_of_routine(n) + 1;
    if (tokens_[n] == "initial") return accesses_of(tokens_, n + 1, tasks_).end;
    if (tokens_.is(n, " always always_ff always_comb always_latch ")) return block(n);
    if (tokens_.is(n, " reg logic integer int bit ") && !tokens_.is(n - 1, " input output ")) {
      return tokens_.find(n, " ; input output ");
    }
    note_read(tokens_[n], kOutsideBlocks);
    if (routines_.contains(tokens_[n])) {
      const std::size_t end = tokens_.after(n + 1);
      check_call(n, [&](std::size_t used) {
        for (std::size_t m = n; m < end; ++m) {
          if (tokens_[m] == tokens_[used]) return true;
        }
        return false;
      });
    }
    return n + 1;
  }

  std::size_t block(std::size_t always) {
    const bool has_list = tokens_[always + 1] == "@";
    const std::size_t body = has_list ? tokens_.after(always + 2) : always + 1;
    Accesses accesses = accesses_of(tokens_, body, tasks_);
    std::erase_if(accesses.reads,
                  [&](std::size_t n) { return accesses.locals.contains(tokens_[n]); });
    bool clocked = false;
    for (std::size_t n = always; n < body; ++n) clocked |= tokens_.is(n, " posedge negedge ");
    for (const std::size_t n : accesses.reads) note_read(tokens_[n], always);
    for (const auto& [name, token] : accesses.nonblocking) {
      if (!clocked && accesses.blocking.contains(name)) {
        warn(token, "{} is assigned with both = and <=, which tools put in different orders");
      } else if (!clocked && clocks_.contains(name)) {
        warn(token, "the clock {} comes by <=, so in a simulator its edge races with the data");
      }
    }
    if (clocked) {
      for (const auto& [name, token] : accesses.blocking) {
        if (!accesses.locals.contains(name)) raced_.emplace(name, std::pair(token, always));
      }
      return accesses.end;
    }
    for (const std::size_t n : accesses.stale) {
      if (!is_variable(n)) continue;
      warn(n, "{} is read before this block assigns it, so a simulator sees its old value");
      return accesses.end;
    }
    if (has_list) {
      check_list(always, body, accesses);
    } else if (tokens_[always] == "always") {
      warn(always, "this block waits for no event, so a simulator runs it otherwise than gates");
    }
    return accesses.end;
  }

  /// A name with the selects that follow it.
  [[nodiscard]] std::string selected(std::size_t name) const {
    std::string text(tokens_[name]);
    for (std::size_t n = name + 1; tokens_[n] == "[";) {
      for (const std::size_t end = tokens_.after(n); n < end; ++n) text += tokens_[n];
    }
    return text;
  }

  void check_list(std::size_t always, std::size_t body, const Accesses& accesses) {
    const bool is_implicit = tokens_[always + 2] == "*" || tokens_[always + 3] == "*";
    std::set<std::string, std::less<>> events;
    for (std::size_t n = always + 2; n < body; ++n) {
      // An expression in the list wakes the block only when its own value changes.
      if (!tokens_.is_name(n) || !tokens_.is(n - 1, " @ ( , or ")) continue;
      std::size_t next = n + 1;
      while (tokens_[next] == "[") next = tokens_.after(next);
      if (next >= body || tokens_.is(next, " ) , or ")) events.insert(selected(n));
    }
    for (const std::size_t n : accesses.reads) {
      if (is_implicit && is_variable(n)) events.emplace(tokens_[n]);
    }
    if (is_implicit && events.empty() && !accesses.blocking.empty()) {
      return warn(always, "this block reads no variable, so a simulator never runs it; use assign");
    }
    const auto wakes = [&](std::size_t n) {
      return events.contains(tokens_[n]) || events.contains(selected(n));
    };
    for (const std::size_t n : accesses.reads) {
      check_call(n, [&](std::size_t used) {
        return wakes(used) || accesses.blocking.contains(tokens_[used]);
      });
      if (!is_variable(n) || wakes(n)) continue;
      hazards_.push_back({tokens_[always + 1],
                          fmt::format("this list lacks {}, so a simulator misses its changes while "
                                      "gates follow them; use @*",
                                      in_quotes(selected(n)))});
      return;
    }
  }

  void note_read(std::string_view name, std::size_t reader) {
    const auto [entry, is_new] = readers_.emplace(name, reader);
    if (!is_new && entry->second != reader) entry->second = kOutsideBlocks;
  }

  [[nodiscard]] bool read_elsewhere(std::string_view name, std::size_t writer) const {
    const auto entry = readers_.find(name);
    return entry != readers_.end() && entry->second != writer;
  }

  const Tokens& tokens_;
  const NameSet& variables_;
  std::vector<Hazard>& hazards_;
  NameSet constants_;
  NameSet clocks_;
  TaskOutputs tasks_;
  std::map<std::string_view, std::vector<std::size_t>> routines_;
  /// The one block that reads each name, or else `kOutsideBlocks`.
  std::unordered_map<std::string_view, std::size_t> readers_;
  /// What clocked blocks assign with `=`: at which token, and in which block.
  std::map<std::string_view, std::pair<std::size_t, std::size_t>> raced_;
};

}  // namespace

std::vector<Hazard> scheduling_hazards(const Tokens& tokens, std::string_view top,
                                       const Design& design) {
  std::map<std::string_view, std::size_t> unsearched;
  for (std::size_t n = 0; n < tokens.size(); ++n) {
    if (tokens[n] == "module") unsearched.emplace(tokens[n + 1], n);
  }
  const NameSet variables = variables_of(design);
  std::vector<Hazard> hazards;
  for (std::vector<std::string_view> pending{top}; !pending.empty();) {
    const auto module = unsearched.extract(pending.back());
    pending.pop_back();
    if (module.empty()) continue;
    std::size_t end = module.mapped();
    for (; end < tokens.size() && tokens[end] != "endmodule"; ++end) {
      if (unsearched.contains(tokens[end])) pending.push_back(tokens[end]);
    }
    Scheduler(tokens, variables, hazards).search(module.mapped(), end);
  }
  return hazards;
}

}  // namespace shieldsynth::hdl
