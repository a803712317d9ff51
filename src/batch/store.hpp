// The output folder of a batch, which is also its memory of earlier runs.
#pragma once

#include <optional>

#include "attempt.hpp"
#include "shieldsynth/batch/batch.hpp"

namespace shieldsynth {

/// A record holds the digests of the files beside it, so whatever a killed run leaves is either
/// whole or seen not to be. Shards may use one store at once.
class Store {
 public:
  Store(std::filesystem::path folder, std::filesystem::path manifest_folder, Context context);

  [[nodiscard]] std::string path(std::string_view name) const { return folder_ / name; }
  /// The files that the job may write.
  [[nodiscard]] std::vector<std::string> paths_of(const BatchJob& job) const;

  void create() const;
  /// Notes into how many shards this run is split, so that those which never ran can be named.
  void note_shards(const std::optional<Shard>& shard) const;
  /// Of the latest run, if it was split.
  [[nodiscard]] std::optional<std::size_t> shard_count() const;

  /// The job's record, if its options, inputs and outputs are as they were.
  std::optional<Record> current_record(const BatchJob& job);
  /// Replaces the job's files, and removes shields that are no longer its result. Throws `Error`.
  void put(const BatchJob& job, Attempt attempt);
  /// Removes what a run that was killed had half written for this job.
  void tidy(const BatchJob& job) const { remove_staged_files(path(job.name)); }

 private:
  [[nodiscard]] std::optional<Record> stored_record(const BatchJob& job) const;
  const std::string& input_digest(const std::string& name);

  std::filesystem::path folder_;
  std::filesystem::path manifest_folder_;
  Context context_;
  FileDigests inputs_;
};

}  // namespace shieldsynth
