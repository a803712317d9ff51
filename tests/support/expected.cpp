#include "support/expected.hpp"

#include <sstream>

#include "support/paths.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

std::vector<std::string> fields_of(const std::string& text, char separator) {
  std::vector<std::string> fields;
  std::istringstream stream(text);
  for (std::string field; std::getline(stream, field, separator);) fields.push_back(field);
  return fields;
}

std::optional<std::string> data_file(const std::string& name, const Scratch& scratch) {
  if (!name.starts_with("corpus/")) return source_path("bench/data/" + name);
  std::optional<std::string> path = shared_path(name);
  if (!path || !name.ends_with(".gz")) return path;
  const std::string unpacked = std::filesystem::path(name).stem();
  scratch.shell("gzip -dc " + shell_quoted(*path) + " >" + shell_quoted(unpacked));
  return scratch.path(unpacked);
}

}  // namespace

std::vector<ExpectedRow> expected_rows(const Scratch& scratch) {
  const auto lines = fields_of(read_file(source_path("bench/data/expected.tsv")), '\n');
  std::vector<ExpectedRow> rows;
  std::string missing;
  for (std::size_t n = 1; n < lines.size(); ++n) {
    const std::vector<std::string> fields = fields_of(lines[n], '\t');
    const std::vector<std::string> names = fields_of(fields.at(8), ' ');
    ExpectedRow row{fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]};
    for (const std::string& name : names) {
      if (const auto path = data_file(name, scratch)) row.files.push_back(*path);
    }
    if (row.files.size() == names.size()) {
      rows.push_back(row);
    } else {
      missing += " " + row.name;
    }
  }
  if (!missing.empty()) skip("these rows of expected.tsv need ../shared/corpus:" + missing);
  return rows;
}

}  // namespace shieldsynth::test
