#include "step_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <sstream>
#include <string_view>

#include "header_comment.hpp"
#include "program_text.hpp"

namespace shieldsynth {
namespace {

bool repeats_its_key(std::span<const std::uint32_t> entries) {
  std::uint32_t index = 0;
  return std::ranges::all_of(entries, [&](std::uint32_t entry) { return entry == index++; });
}

/// The inputs are named first, so that they keep their names.
Layout layout_with_inputs(const SoftwareCircuit& circuit, NamePool& pool) {
  std::vector<std::string> inputs;
  for (const ir::Input& input : circuit.module.inputs) inputs.push_back(input.name);
  inputs = pool.take_all(inputs);
  std::vector<ir::Id> results = circuit.ports();
  results.push_back(circuit.allowed);
  // A table takes neighbouring bits of a variable at once.
  Layout layout = lay_out(circuit.module, results, pool, [](const ir::Word& user, const ir::Word&) {
    return user.op == ir::Op::slice && user.width == 1;
  });
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    layout.names[circuit.module.inputs[i].value] = inputs[i];
  }
  return layout;
}

}  // namespace

StepCode::StepCode(Language language, const SoftwareCircuit& circuit,
                   const std::vector<Signal>& signals, const CodeNames& codes, NamePool pool,
                   std::string array_prefix, const Context& context)
    : language_(language),
      circuit_(circuit),
      module_(circuit.module),
      array_prefix_(std::move(array_prefix)),
      context_(context),
      layout_(layout_with_inputs(circuit, pool)),
      phrases_(language, module_, layout_.names) {
  std::map<std::string_view, std::size_t> signal_named;
  for (std::size_t i = 0; i < signals.size(); ++i) signal_named.emplace(signals[i].name, i);
  for (const ir::Id id : layout_.cone) {
    const ir::Word& word = module_[id];
    if (word.op == ir::Op::table) plan_chain(id, pool);
    if (word.op != ir::Op::constant || word.width == 1 || word.width > 32) continue;
    const ir::Constant& constant = module_.constants[word.index];
    const auto signal = signal_named.find(constant.signal);
    if (signal != signal_named.end() && constant.value.word() < codes[signal->second].size()) {
      layout_.names[id] = codes[signal->second][constant.value.word()].name;
    }
  }
  for (const auto& network : module_.networks) add_network(*network);
}

void StepCode::add_network(const ir::Network& network) {
  const std::string starts = array_prefix_ + std::to_string(arrays_.size());
  arrays_.push_back({starts, {4, network.starts}});
  const std::string ends = array_prefix_ + std::to_string(arrays_.size());
  arrays_.push_back({ends, {2, {network.ends.begin(), network.ends.end()}}});
  if (network.ends.empty()) arrays_.back().table.entries.push_back(0);  // C has no empty array.
  networks_.push_back(
      fmt::format("{}, {}, {}", starts, ends, phrases_.literal(network.count(), 32).text));
}

std::string StepCode::search_function() const {
  return language_ == Language::c ? array_prefix_ + "search" : "_fewest_legs";
}

std::string StepCode::search_call(const ir::Word& word) const {
  const Phrase call{fmt::format("{}({}{}, {}, {})", search_function(),
                                language_ == Language::c ? "state->scratch, " : "",
                                networks_[word.index], phrases_.use(word.operands[1]).text,
                                phrases_.use(word.operands[2]).text)};
  if (module_.constant(word.operands[0]) != nullptr) return call.text;
  return phrases_.choice(phrases_.use(word.operands[0]), call, phrases_.literal(0, word.width))
      .text;
}

BitRun StepCode::source_of(ir::Id read) const {
  const ir::Word& word = module_[read];
  if (word.op != ir::Op::slice || !layout_.names[read].empty()) return {read, 0, 1};
  return {word.operands[0], word.index, 1};
}

void StepCode::plan_chain(ir::Id id, NamePool& pool) {
  const ir::Word& word = module_[id];
  std::vector<std::uint32_t> order(word.operands.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t read) {
    const BitRun source = source_of(word.operands[read]);
    return std::pair(source.word, source.from);
  });
  std::vector<std::uint64_t> place(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = i;

  std::vector<Link>& links = links_[{word.index, place}];
  if (links.empty()) {
    for (TableLink& link : table_chain(*module_.tables[word.index], place, context_)) {
      const bool is_key = links.empty() && repeats_its_key(link.entries);
      links.push_back({std::move(link.reads), link.first});
      if (is_key) continue;
      const auto width = static_cast<unsigned>(std::bit_width(std::ranges::max(link.entries)));
      links.back().array = array_prefix_ + std::to_string(arrays_.size());
      arrays_.push_back({links.back().array, {bytes_for(width), std::move(link.entries)}});
    }
  }
  Chain& chain = chains_[id] = {&links};
  for (std::size_t i = 1; i < links.size(); ++i) {
    chain.rows.push_back(pool.take(fmt::format("{}_row{}", layout_.names[id], i)));
  }
}

std::string StepCode::table_statements(ir::Id id) const {
  constexpr unsigned kRowBits = 32;
  const ir::Word& word = module_[id];
  const Chain& chain = chains_.at(id);
  const auto number = [&](std::size_t value) { return phrases_.literal(value, kRowBits); };
  std::string text = comment(module_.tables[word.index]->about, language_ == Language::c ? 2 : 4);
  for (std::size_t i = 0; i < chain.links->size(); ++i) {
    const Link& link = (*chain.links)[i];
    std::vector<BitRun> key;
    for (unsigned to = 0; to < link.reads.size(); ++to) {
      const BitRun bit = source_of(word.operands[link.reads[to]]);
      if (key.empty() || key.back().word != bit.word ||
          key.back().from + key.back().width != bit.from) {
        key.push_back({bit.word, bit.from, 0, to});
      }
      ++key.back().width;
    }
    const Phrase row{i == 0 ? "" : chain.rows[i - 1]};
    std::vector<Phrase> start;
    if (i > 0) {
      const Phrase index = link.first == 0 ? row : Phrases::infix(row, "-", number(link.first));
      start.push_back(Phrases::infix(index, "<<", number(link.reads.size())));
    }
    Phrase value = phrases_.joined(key, kRowBits, start);
    if (!link.array.empty()) value = {fmt::format("{}[{}]", link.array, value.text)};
    if (link.first != 0)
      value = phrases_.choice(Phrases::infix(row, "<", number(link.first)), row, value);
    text += i < chain.rows.size() ? declaration(chain.rows[i], kRowBits, value.text)
                                  : declaration(layout_.names[id], word.width,
                                                phrases_.as_word(value, word.width).text);
  }
  return text;
}

std::vector<ir::Id> StepCode::step_cone() const {
  std::vector<ir::Id> results = circuit_.ports();
  for (const ir::Register* held : layout_.registers) results.push_back(held->next);
  return cone_of(module_, results, ir::Reach::this_step);
}

std::vector<ir::Id> StepCode::allows_cone() const {
  return cone_of(module_, {&circuit_.allowed, 1}, ir::Reach::this_step);
}

std::string StepCode::statements(std::span<const ir::Id> cone) const {
  std::string text;
  for (const ir::Id id : cone) {
    if (id % 1024 == 0) context_.check();
    if (layout_.names[id].empty() || module_[id].operands.empty()) continue;
    const ir::Word& word = module_[id];
    if (word.op == ir::Op::table) {
      text += table_statements(id);
    } else {
      text +=
          declaration(layout_.names[id], word.width,
                      word.op == ir::Op::search ? search_call(word) : phrases_.definition(id).text);
    }
  }
  return text;
}

std::size_t StepCode::array_reads(std::span<const ir::Id> cone) const {
  std::size_t reads = 0;
  for (const ir::Id id : cone) {
    if (module_[id].op != ir::Op::table) continue;
    for (const Link& link : *chains_.at(id).links) reads += link.array.empty() ? 0 : 1;
  }
  return reads;
}

std::string StepCode::declaration(const std::string& name, unsigned width,
                                  const std::string& value) const {
  if (language_ == Language::python) return python_statement(name + " = ", value);
  return c_statement(fmt::format("const {} {} =", c_word_type(width), name), value);
}

std::string StepCode::comment(const std::string& text, std::size_t indent) const {
  constexpr std::size_t kMarks = 6;
  std::vector<std::string> words;
  std::istringstream stream(comment_text(text));
  for (std::string word; stream >> word;) words.push_back(word);
  std::istringstream lines(flowed(words, " ", indent + kMarks));
  std::string result;
  for (std::string line; std::getline(lines, line);) {
    line.erase(0, indent + kMarks);
    result.append(indent, ' ') +=
        language_ == Language::c ? "/* " + line + " */\n" : "# " + line + "\n";
  }
  return result;
}

}  // namespace shieldsynth
