// The straight-line code of a shield's step in C or Python: a statement for each word that stands
// alone, and for each table a short chain of reads in flat arrays. A search is a call.
#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "layout.hpp"
#include "phrases.hpp"
#include "software_circuit.hpp"
#include "table_chain.hpp"

namespace shieldsynth {

class StepCode {
 public:
  struct Array {
    std::string name;
    Table table;
  };

  /// Variables are named from `pool`, and arrays by `array_prefix` and a number. `circuit` and
  /// `context` must outlive this.
  StepCode(Language language, const SoftwareCircuit& circuit, const std::vector<Signal>& signals,
           const CodeNames& codes, NamePool pool, std::string array_prefix, const Context& context);
  StepCode(const StepCode&) = delete;
  StepCode& operator=(const StepCode&) = delete;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Phrases& phrases() const { return phrases_; }
  /// No index leaves its array, whatever the signals and registers hold within their widths.
  [[nodiscard]] const std::vector<Array>& arrays() const { return arrays_; }
  /// The function that a search calls, which the writer must define. In C it takes
  /// `state->scratch` first.
  [[nodiscard]] std::string search_function() const;

  /// The words that a step computes, and those that `allows` does, in order.
  [[nodiscard]] std::vector<ir::Id> step_cone() const;
  [[nodiscard]] std::vector<ir::Id> allows_cone() const;
  /// The statements of the computed words among `cone`, indented for a function's body.
  [[nodiscard]] std::string statements(std::span<const ir::Id> cone) const;
  [[nodiscard]] std::size_t array_reads(std::span<const ir::Id> cone) const;

  /// `name = value`, and in C its declaration.
  [[nodiscard]] std::string declaration(const std::string& name, unsigned width,
                                        const std::string& value) const;
  /// Any text, on lines that fit.
  [[nodiscard]] std::string comment(const std::string& text, std::size_t indent) const;

 private:
  /// A `TableLink` whose entries are an array, or none if they only repeat the key.
  struct Link {
    std::vector<std::uint32_t> reads;
    std::uint32_t first = 0;
    std::string array;
  };
  struct Chain {
    const std::vector<Link>* links = nullptr;
    std::vector<std::string> rows;  ///< The variable that each link but the last fills.
  };

  [[nodiscard]] BitRun source_of(ir::Id read) const;
  void plan_chain(ir::Id id, NamePool& pool);
  [[nodiscard]] std::string table_statements(ir::Id id) const;
  void add_network(const ir::Network& network);
  [[nodiscard]] std::string search_call(const ir::Word& word) const;

  Language language_;
  const SoftwareCircuit& circuit_;
  const ir::Module& module_;
  std::string array_prefix_;
  const Context& context_;
  Layout layout_;
  Phrases phrases_;
  std::vector<Array> arrays_;
  /// By table and the order of its reads' sources, so that alike parts share their arrays.
  std::map<std::pair<std::uint32_t, std::vector<std::uint64_t>>, std::vector<Link>> links_;
  std::map<ir::Id, Chain> chains_;
  std::vector<std::string> networks_;  ///< For each, the arguments that stand for it.
};

}  // namespace shieldsynth
