#include "shieldsynth/batch/batch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/output_paths.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/batch/baseline.hpp"
#include "shieldsynth/batch/summary.hpp"
#include "store.hpp"

namespace shieldsynth {
namespace {

void check_batch_options(const BatchOptions& options) {
  const auto refuse_if = [](bool bad, const char* message) {
    if (bad) throw Error(Status::error, message);
  };
  refuse_if(options.out_dir.empty(), "--out-dir needs the name of a folder");
  refuse_if(options.update_baseline && options.baseline.empty(),
            "--update-baseline needs --baseline FILE, the file to write");
  refuse_if(options.update_baseline && options.shard,
            "a shard cannot update the baseline; give --update-baseline with --collect");
  refuse_if(options.collect && options.shard, "--collect joins all shards, so it takes no --shard");
  refuse_if(options.collect && options.force, "--collect runs nothing, so it takes no --force");
}

class Batch {
 public:
  Batch(const BatchOptions& options, const Context& context)
      : options_(options),
        context_(context),
        manifest_(load_manifest(options.manifest, options.limits, context)),
        store_(options.out_dir, manifest_.folder, context) {
    if (!options.baseline.empty() && !options.update_baseline) {
      baseline_ = parse_baseline(read_source(options.baseline, context));
    }
    const Shard shard = options.shard.value_or(Shard());
    for (std::size_t at = shard.index; at < manifest_.jobs.size(); at += shard.count) {
      jobs_.push_back(&manifest_.jobs[at]);
      outcome_.jobs.push_back(
          {.name = jobs_.back()->name, .kind = jobs_.back()->job.kind.value_or(Kind::admissible)});
    }
    outcome_.manifest = std::filesystem::path(options.manifest).filename();
  }

  JobResult run(FolderLock& lock) {
    check_paths();
    store_.create();
    const Shard shard = options_.shard.value_or(Shard());
    if (!lock.take(options_.out_dir, shard.index, shard.count)) {
      say(Severity::warning, "the output folder cannot be locked, so start no other batch in it");
    }
    if (!options_.collect) store_.note_shards(options_.shard);
    if (!options_.shard) remove_staged_files(options_.out_dir);
    const std::vector<std::size_t> left = reuse_records();
    if (options_.collect) {
      name_missing(left);
    } else {
      run_jobs(left);
    }
    judge();
    return deliver();
  }

 private:
  void check_paths() const {
    std::vector<std::string> outputs = {store_.path(kSummaryJson), store_.path(kSummaryCsv),
                                        store_.path(kShardsJson)};
    if (!options_.junit.empty()) outputs.push_back(options_.junit);
    if (options_.update_baseline) outputs.push_back(options_.baseline);
    for (const BatchJob* job : jobs_) {
      for (std::string& path : store_.paths_of(*job)) outputs.push_back(std::move(path));
    }
    for (const BatchJob& job : manifest_.jobs) {
      for (const std::string& spec : job.job.specs) context_.note_input(manifest_.folder / spec);
    }
    refuse_clashes(outputs, context_.inputs());
  }

  void set_outcome(std::size_t at, JobOutcome outcome) {
    outcome.name = jobs_[at]->name;
    outcome.kind = jobs_[at]->job.kind.value_or(outcome.kind);
    outcome_.jobs[at] = std::move(outcome);
  }

  /// Returns the jobs that have no record to reuse.
  std::vector<std::size_t> reuse_records() {
    context_.begin_stage("earlier results");
    std::vector<std::size_t> left;
    for (std::size_t at = 0; at < jobs_.size(); ++at) {
      context_.check(at, jobs_.size());
      const BatchJob& job = *jobs_[at];
      if (!options_.collect) store_.tidy(job);
      std::optional<Record> record = options_.force ? std::nullopt : store_.current_record(job);
      if (record && (options_.collect || (record->lasting && record->limits == limits_text(job)))) {
        record->outcome.reused = true;
        set_outcome(at, std::move(record->outcome));
      } else {
        left.push_back(at);
      }
    }
    return left;
  }

  void run_jobs(const std::vector<std::size_t>& left) {
    if (left.empty()) return;
    context_.begin_stage("jobs");
    const unsigned threads = Context(options_.limits).threads();
    const auto width = static_cast<unsigned>(std::min<std::size_t>(threads, left.size()));
    const std::uint64_t share = default_memory_limit(width);
    std::vector<Limits> limits;
    for (const std::size_t at : left) {
      const Limits& own = jobs_[at]->limits;
      limits.push_back({own.seconds, own.bytes.value_or(share), threads / width});
    }
    run_children(
        limits, width, context_,
        [&](std::size_t task) {
          return work_in_child(manifest_.folder, *jobs_[left[task]], limits[task]);
        },
        [&](std::size_t task, ChildEnd end) {
          keep(left[task], attempt_from(*jobs_[left[task]], limits[task], std::move(end)));
        });
  }

  void keep(std::size_t at, Attempt attempt) {
    set_outcome(at, attempt.record.outcome);
    try {
      store_.put(*jobs_[at], std::move(attempt));
    } catch (const Error& error) {
      const std::string& file = error.diagnostics().at(0).where.file;
      set_outcome(at, {.status = error.status(),
                       .message = fmt::format("{}: {}", file, error.what()),
                       .problems = {"its results could not be written"}});
    }
  }

  void name_missing(const std::vector<std::size_t>& left) {
    const std::optional<std::size_t> count = store_.shard_count();
    std::set<std::size_t> shards;
    for (const std::size_t at : left) {
      outcome_.jobs[at].problems = {"its result is missing or out of date"};
      if (!count) continue;
      shards.insert(at % *count);
      outcome_.jobs[at].problems[0] += fmt::format(" (shard {}/{})", at % *count, *count);
    }
    for (const std::size_t shard : shards) {
      outcome_.missing_shards.push_back(fmt::format("{}/{}", shard, count.value_or(1)));
      say(Severity::error,
          fmt::format("shard {} is missing or unfinished", outcome_.missing_shards.back()));
    }
  }

  void judge() {
    for (std::size_t at = 0; at < jobs_.size(); ++at) {
      JobOutcome& job = outcome_.jobs[at];
      if (job.status) compare_with_expectation(jobs_[at]->expect, job);
      if (job.status && baseline_) {
        if (const auto before = baseline_->find(job.name); before != baseline_->end()) {
          compare_with_baseline(before->second, job);
        } else {
          say(Severity::warning, fmt::format("job '{}' is not in the baseline yet", job.name));
        }
      }
      if (job.problems.empty()) continue;
      say(Severity::error, fmt::format("job '{}': {}", job.name, fmt::join(job.problems, "; ")));
      if (!job.message.empty()) say(Severity::note, job.message);
    }
    if (!baseline_) return;
    for (const BatchJob& job : manifest_.jobs) baseline_->erase(job.name);
    for (const auto& entry : *baseline_) {
      outcome_.gone.push_back(entry.first);
      say(Severity::error,
          fmt::format("job '{}' is in the baseline, but missing from the manifest", entry.first));
    }
  }

  JobResult deliver() {
    std::vector<OutputFile> files;
    if (!options_.shard) {
      files.push_back({store_.path(kSummaryJson), summary_json(outcome_)});
      files.push_back({store_.path(kSummaryCsv), summary_csv(outcome_)});
    }
    if (!options_.junit.empty()) files.push_back({options_.junit, junit_xml(outcome_)});
    if (options_.update_baseline) {
      if (std::ranges::all_of(outcome_.jobs, [](auto& job) { return job.status.has_value(); })) {
        files.push_back({options_.baseline, baseline_json(outcome_.jobs)});
      } else {
        say(Severity::warning, "the baseline is left as it was, because results are missing");
      }
    }
    return {.report = {.status = outcome_.status(),
                       .summary = summary_table(outcome_),
                       .diagnostics = std::move(diagnostics_)},
            .files = std::move(files)};
  }

  void say(Severity severity, std::string message) {
    diagnostics_.push_back({severity, {}, std::move(message)});
  }

  const BatchOptions& options_;
  const Context& context_;
  Manifest manifest_;
  Store store_;
  std::optional<Baseline> baseline_;
  std::vector<const BatchJob*> jobs_;  ///< Those of this shard.
  BatchOutcome outcome_;               ///< Its jobs match `jobs_`.
  Diagnostics diagnostics_;
};

}  // namespace

Shard parse_shard(std::string_view text) {
  const auto read = [](std::string_view digits, std::size_t& number) {
    const char* end = digits.data() + digits.size();
    const auto result = std::from_chars(digits.data(), end, number);
    return result.ec == std::errc() && result.ptr == end && number <= kMaxBatchJobs;
  };
  Shard shard;
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || !read(text.substr(0, slash), shard.index) ||
      !read(text.substr(slash + 1), shard.count) || shard.index >= shard.count) {
    throw Error(Status::error,
                fmt::format("--shard takes I/N, with I from 0 to N - 1 and N at most {}, not {}",
                            kMaxBatchJobs, in_quotes(text)));
  }
  return shard;
}

JobResult run_batch(const BatchOptions& options, const Context& context, FolderLock& lock) {
  check_batch_options(options);
  return Batch(options, context).run(lock);
}

}  // namespace shieldsynth
