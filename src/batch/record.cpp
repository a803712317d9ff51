#include "record.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "json_tree.hpp"
#include "settings.hpp"
#include "shieldsynth/base/version.hpp"

namespace shieldsynth {
namespace {

constexpr auto kRecordedFigures = std::to_array<std::pair<const char*, Figure JobOutcome::*>>({
    {"states", &JobOutcome::states},
    {"k", &JobOutcome::k},
    {"l", &JobOutcome::l},
    {"registers", &JobOutcome::registers},
    {"gates", &JobOutcome::gates},
});

FileDigests parse_digests(const JsonValue& files) {
  FileDigests digests;
  for (const JsonValue& file : files.members()) digests.emplace(file.key(), file.string());
  return digests;
}

}  // namespace

std::string options_digest(const BatchJob& job) {
  return digest_of(fmt::format("{} {}", version(), describe_options(job.job)));
}

std::string limits_text(const BatchJob& job) {
  return fmt::format("{} s, {} bytes", job.limits.seconds.value_or(0),
                     job.limits.bytes.value_or(0));
}

std::string record_json(const Record& record) {
  using Json = nlohmann::ordered_json;
  const JobOutcome& outcome = record.outcome;
  Json json = {{"schema", 1},
               {"options", record.options},
               {"limits", record.limits},
               {"lasting", record.lasting},
               {"inputs", record.inputs},
               {"outputs", record.outputs},
               {"status", status_text(outcome)},
               {"kind", kind_name(outcome.kind)},
               {"language", outcome.language},
               {"seconds", outcome.seconds},
               {"message", outcome.message}};
  for (const auto& [key, member] : kRecordedFigures) {
    if (const Figure figure = outcome.*member) json[key] = *figure;
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Record parse_record(const Source& source) {
  const JsonValue root = JsonValue::parse(source);
  root.check_schema();
  Record record{.options = root.at("options").string(),
                .limits = root.at("limits").string(),
                .lasting = root.at("lasting").boolean(),
                .inputs = parse_digests(root.at("inputs")),
                .outputs = parse_digests(root.at("outputs")),
                .outcome = {.status = root.at("status").status(),
                            .language = root.at("language").string(),
                            .seconds = root.at("seconds").number(),
                            .message = root.at("message").string()}};
  if (const JsonValue* kind = root.find("kind")) {
    record.outcome.kind = parse_kind(kind->string()).value_or(Kind::admissible);
  }
  for (const auto& [key, member] : kRecordedFigures) {
    if (const JsonValue* figure = root.find(key)) record.outcome.*member = figure->figure();
  }
  return record;
}

}  // namespace shieldsynth
