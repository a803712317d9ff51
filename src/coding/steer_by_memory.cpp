#include "steering.hpp"

namespace shieldsynth {

Steered steer_by_memory(CircuitBuilder& builder, TrueState& state, const Memory& memory) {
  const ir::Id label = builder.add_register(
      {.name = "memory", .holds = "what the true state does not tell of the monitor and the mode"},
      memory.width);
  const std::vector<Field> fields{state.field(kFirstField), {kSecondField, label, memory.width}};
  std::vector<TableEntry> entries;
  const auto table = [&](const auto& value_of) {
    return state.table(kFirstField, [&](StateId q) {
      entries.clear();
      for (const Memory::Row& row : memory.rows[q]) entries.push_back({row.label, value_of(row)});
      return table_of(builder.diagrams(), kSecondField, memory.width, entries);
    });
  };
  const std::string from = "from the true state, the memory and the design's step: ";

  builder.words().set_next(
      label,
      builder.lookup({"memory_next", from + "the next memory"},
                     table([](const auto& row) { return row.next_label; }), memory.width, fields));
  Correction tables;
  for (std::size_t group = 0; group < builder.design().size(); ++group) {
    tables.push_back(table([&](const auto& row) { return row.correction[group]; }));
  }
  Steered steered{builder.correct({"chosen", from + "the output to send"}, tables, fields)};
  if (memory.has_flags) {
    steered.recovering =
        builder.lookup({"steers", from + "whether it is a misstep or in a recovery"},
                       table([](const auto& row) { return row.recovering; }), 1, fields);
    steered.misstep = builder.lookup({"misstep", from + "whether it is a misstep"},
                                     table([](const auto& row) { return row.misstep; }), 1, fields);
    steered.monitor_off = builder.lookup(
        {"fail_safe", "from the true state and the memory: whether the monitor is given up"},
        table([](const auto& row) { return row.fail_safe ? kTrue : kFalse; }), 1, fields);
  }
  return steered;
}

}  // namespace shieldsynth
