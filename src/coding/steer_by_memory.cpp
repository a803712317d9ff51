#include "steering.hpp"

namespace shieldsynth {

Steered steer_by_memory(CircuitBuilder& builder, TrueState& state, const Memory& memory) {
  const WordId label = builder.add_register(
      Section::monitor, "what the true state does not tell of the monitor and the mode",
      memory.width);
  const std::vector<Field> fields{state.field(kFirstField),
                                  {kSecondField, CircuitBuilder::bits_of(label, memory.width)}};
  std::vector<TableEntry> entries;
  const auto table = [&](const auto& value_of) {
    return state.table(kFirstField, [&](StateId q) {
      entries.clear();
      for (const Memory::Row& row : memory.rows[q]) entries.push_back({row.label, value_of(row)});
      return table_of(builder.diagrams(), kSecondField, memory.width, entries);
    });
  };

  builder.set_next(
      label, builder.lookup(Section::monitor, table([](const auto& row) { return row.next_label; }),
                            memory.width, fields));
  Correction tables;
  for (std::size_t group = 0; group < builder.design().size(); ++group) {
    tables.push_back(table([&](const auto& row) { return row.correction[group]; }));
  }
  Steered steered{builder.correct(Section::choice, tables, fields)};
  if (memory.has_flags) {
    const auto flag = [&](const auto& value_of) {
      return builder.lookup(Section::status, table(value_of), 1, fields);
    };
    steered.recovering = flag([](const auto& row) { return row.recovering; });
    steered.misstep = flag([](const auto& row) { return row.misstep; });
    steered.monitor_off = flag([](const auto& row) { return row.fail_safe ? kTrue : kFalse; });
  }
  return steered;
}

}  // namespace shieldsynth
