#include "store.hpp"

#include <fmt/format.h>

#include "json_tree.hpp"
#include "shieldsynth/base/output_paths.hpp"

namespace shieldsynth {
namespace {

/// What release 1.0 stored. It depends on the standard library.
std::string digest_of_release_1_0(std::string_view bytes) {
  return fmt::format("{}-{:x}", bytes.size(), std::hash<std::string_view>()(bytes));
}

/// Empty if it cannot be read.
std::string file_digest(const std::string& path,
                        std::string (*digest)(std::string_view) = digest_of) {
  try {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) ? digest(read_bytes(path)) : "";
  } catch (const Error&) {
    return "";
  }
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Error(Status::error, "cannot make the folder: " + error.message(), {folder});
}

}  // namespace

Store::Store(std::filesystem::path folder, std::filesystem::path manifest_folder, Context context)
    : folder_(std::move(folder)),
      manifest_folder_(manifest_folder.empty() ? "." : std::move(manifest_folder)),
      context_(std::move(context)) {}

std::vector<std::string> Store::paths_of(const BatchJob& job) const {
  const std::filesystem::path folder = path(job.name);
  std::vector<std::string> paths = {folder / kReportJson, folder / kRecordJson};
  for (const OutputRequest& output : job.job.outputs) paths.push_back(folder / output.path);
  return paths;
}

void Store::create() const { make_folder(folder_); }

void Store::note_shards(const std::optional<Shard>& shard) const {
  if (!shard) {
    std::error_code ignored;
    std::filesystem::remove(path(kShardsJson), ignored);
  } else if (shard_count() != shard->count) {
    write_files(
        {{path(kShardsJson), fmt::format("{{\"schema\": 1, \"shards\": {}}}\n", shard->count)}});
  }
}

std::optional<std::size_t> Store::shard_count() const {
  try {
    const Source source = read_source(path(kShardsJson));
    const std::size_t count = JsonValue::parse(source).at("shards").whole_number();
    return count == 0 ? std::nullopt : std::optional(count);
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<Record> Store::stored_record(const BatchJob& job) const {
  try {
    return parse_record(read_source(folder_ / job.name / kRecordJson));
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Also tells the context of the file, so that no summary is written over it.
const std::string& Store::input_digest(const std::string& name) {
  const auto [entry, fresh] = inputs_.try_emplace(name);
  if (fresh) {
    entry->second = file_digest(manifest_folder_ / name);
    context_.note_input(manifest_folder_ / name);
  }
  return entry->second;
}

std::optional<Record> Store::current_record(const BatchJob& job) {
  std::optional<Record> record = stored_record(job);
  if (!record || record->options != options_digest(job)) return std::nullopt;
  for (const auto& [name, digest] : record->inputs) {
    if (input_digest(name) != digest) return std::nullopt;
  }
  for (const auto& [name, digest] : record->outputs) {
    if (file_digest(folder_ / job.name / name) != digest) return std::nullopt;
  }
  return record;
}

void Store::put(const BatchJob& job, Attempt attempt) {
  const std::filesystem::path folder = path(job.name);
  std::vector<std::string> stale;
  for (const auto& [name, digest] : stored_record(job).value_or(Record()).outputs) {
    // Only a file that is still as we wrote it is ours to remove.
    const std::string file = folder / std::filesystem::path(name).filename();
    if (!attempt.record.outputs.contains(name) &&
        (file_digest(file) == digest || file_digest(file, digest_of_release_1_0) == digest)) {
      stale.push_back(file);
    }
  }

  FileDigests inputs;
  for (const auto& [name, digest] : attempt.record.inputs) {
    inputs.emplace(manifest_folder_ / name, digest);
    context_.note_input(manifest_folder_ / name);
  }
  refuse_clashes(paths_of(job), inputs);
  refuse_clashes(stale, inputs);

  make_folder(folder);
  std::error_code ignored;
  for (const std::string& file : stale) std::filesystem::remove(file, ignored);
  attempt.files.push_back({std::string(kRecordJson), record_json(attempt.record)});
  for (OutputFile& file : attempt.files) file.path = folder / file.path;
  write_files(attempt.files);
}

}  // namespace shieldsynth
