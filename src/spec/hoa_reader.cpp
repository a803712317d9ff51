#include "hoa_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/spec/hoa_file.hpp"

namespace shieldsynth {
Draft read_hoa(const Source& source, const Context& context, Diagnostics& warnings) {
  std::vector<HoaFile> files = parse_hoa(source, context, warnings);
  const std::filesystem::path path = source.name;
  Draft draft;
  for (HoaFile& parsed : files) {
    context.check();
    const auto file = std::make_shared<const HoaFile>(std::move(parsed));
    for (const auto& [name, where, controllable] : file->propositions) {
      if (!file->names_outputs) draft.undirected.push_back(draft.signals.size());
      draft.signals.push_back({.name = name,
                               .direction = controllable ? Direction::output : Direction::input,
                               .where = source.locate(where)});
    }
    RuleDraft& added = draft.rules.emplace_back();
    added.rule.name = path.stem().string();
    if (files.size() > 1) added.rule.name += fmt::format("_{}", draft.rules.size());
    added.rule.text = "the automaton in " + path.filename().string();
    added.rule.where = source.locate(file->start_header);
    added.rule.body = std::make_shared<const RuleBody>(HoaRule{&source, file});
  }
  return draft;
}

void direct_signals(std::vector<Draft>& drafts, const std::vector<std::string>& outputs) {
  std::map<std::string, Direction> directions;
  std::vector<Signal*> undirected;
  for (Draft& draft : drafts) {
    for (std::size_t i = 0; i < draft.signals.size(); ++i) {
      Signal& signal = draft.signals[i];
      if (std::ranges::binary_search(draft.undirected, i)) {
        undirected.push_back(&signal);
      } else if (signal.is_output() || !directions.contains(signal.name)) {
        directions[signal.name] = signal.direction;
      }
    }
  }
  for (Signal* signal : undirected) {
    const bool named = std::ranges::count(outputs, signal->name) > 0;
    signal->direction =
        directions.emplace(signal->name, named ? Direction::output : Direction::input)
            .first->second;
  }
  for (const std::string& name : outputs) {
    const auto found = directions.find(name);
    if (found != directions.end() && found->second == Direction::output) continue;
    throw Error(Status::error,
                fmt::format("--outputs names {}, {}", in_quotes(name),
                            found == directions.end() ? "which is no signal of the specification"
                                                      : "which a file declares as an input"));
  }
  const auto is_output = [](const auto& entry) { return entry.second == Direction::output; };
  if (undirected.empty() || std::ranges::any_of(directions, is_output)) return;
  throw Error(Status::error,
              "the file does not say which signals the design drives; name them with --outputs A,B "
              "or, in HOA, in a 'controllable-AP:' line",
              undirected[0]->where);
}

}  // namespace shieldsynth
