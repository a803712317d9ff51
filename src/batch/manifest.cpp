#include "shieldsynth/batch/manifest.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <map>
#include <memory>

#include "json_tree.hpp"
#include "settings.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMaxManifestErrors = 50;
constexpr std::size_t kMaxJobNameBytes = 255;
constexpr std::string_view kEach = "{each}";

/// The files that `pattern` matches in `folder`, spelled as the pattern spells them.
std::vector<std::string> matching_files(const std::filesystem::path& folder,
                                        const std::string& pattern) {
  const std::string prefix = pattern.starts_with('/') ? "" : (folder / "").string();
  std::string whole;
  for (const char c : prefix) {
    if (std::string_view("*?[\\").find(c) != std::string_view::npos) whole += '\\';
    whole += c;
  }
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  glob((whole + pattern).c_str(), GLOB_NOSORT | GLOB_MARK, nullptr, &found);
  std::vector<std::string> files;
  for (const std::string_view path : std::span(found.gl_pathv, found.gl_pathc)) {
    if (!path.ends_with('/')) files.emplace_back(path.substr(prefix.size()));
  }
  std::ranges::sort(files);
  return files;
}

std::string with_each(std::string name, const std::string& file) {
  const std::string stem = std::filesystem::path(file).stem();
  for (std::size_t at = 0; (at = name.find(kEach, at)) != std::string::npos; at += stem.size()) {
    name.replace(at, kEach.size(), stem);
  }
  return name;
}

/// Some file systems do not tell letter cases apart, so names that differ only so collide.
std::string folded_name(std::string name) {
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return name;
}

/// Why `name` cannot name a job's folder; empty if it can.
std::string name_fault(const std::string& name) {
  if (name.empty()) return "is empty";
  if (name == "." || name == ".." || name.find('/') != std::string::npos) {
    return "is a path, but must name one folder inside the output folder";
  }
  if (name.starts_with('.')) return "starts with a dot, which would hide its folder";
  if (name.size() > kMaxJobNameBytes) return fmt::format("is over {} bytes", kMaxJobNameBytes);
  const std::string folded = folded_name(name);
  if (folded == kSummaryJson || folded == kSummaryCsv || folded == kShardsJson) {
    return "is that of a file which the batch writes";
  }
  return "";
}

class ManifestReader {
 public:
  ManifestReader(const std::filesystem::path& folder, const Context& context)
      : manifest_{folder, {}}, context_(context) {}

  Manifest read(const JsonValue& root, const Limits& limits) {
    root.check_schema();
    const std::vector<std::string> keys = {"schema", "defaults", "jobs", "description", "$schema"};
    for (const JsonValue& member : root.members()) {
      if (std::ranges::count(keys, member.key()) == 0) attempt([&] { member.refuse_key(keys); });
    }
    BatchJob defaults = default_job();
    if (const JsonValue* given = root.find("defaults")) {
      attempt([&] {
        for (const JsonValue& member : given->members()) {
          attempt([&] { apply_setting(member, defaults, {}); });
        }
      });
    }
    if (limits.seconds) defaults.limits.seconds = limits.seconds;
    if (limits.bytes) defaults.limits.bytes = limits.bytes;
    attempt([&] {
      const JsonValue& jobs = root.at("jobs");
      if (jobs.items().empty()) jobs.refuse("the manifest has no jobs");
      for (const JsonValue& entry : jobs.items()) attempt([&] { read_entry(entry, defaults); });
    });
    if (!errors_.empty()) throw Error(Status::error, errors_);
    return std::move(manifest_);
  }

 private:
  /// Keeps the step's error and goes on, so that one run shows them all.
  template <class Step>
  void attempt(const Step& step) {
    if (errors_.size() >= kMaxManifestErrors) return;
    context_.check();
    try {
      step();
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      errors_.insert(errors_.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
  }

  void read_entry(const JsonValue& entry, BatchJob job) {
    const std::vector<std::string> own_keys = {"name", "specs", "each"};
    for (const JsonValue& member : entry.members()) {
      if (std::ranges::count(own_keys, member.key()) > 0) continue;
      attempt([&] { apply_setting(member, job, own_keys); });
    }
    attempt([&] { check_options(entry, job.job); });
    const JsonValue* specs = entry.find("specs");
    for (const JsonValue& spec : specs == nullptr ? std::span<const JsonValue>() : specs->items()) {
      attempt([&] { add_spec(spec, spec.string(), job.job); });
    }
    const JsonValue& name = entry.at("name");
    if (const JsonValue* each = entry.find("each")) return expand(*each, name, job);
    if (specs == nullptr || specs->items().empty()) entry.refuse("a job needs 'specs' or 'each'");
    if (name.string().find(kEach) != std::string::npos) {
      name.refuse("the name has {each}, but the job has no 'each'");
    }
    add_job(name, name.string(), job);
  }

  static void check_options(const JsonValue& entry, const Job& job) {
    if (job.max_k && job.kind == Kind::permissive) {
      entry.refuse("a permissive shield has no bound, so it takes no 'max_k'");
    }
    try {
      check_port_options(job.ports);
    } catch (const Error& error) {
      entry.refuse(error.what());
    }
  }

  void expand(const JsonValue& each, const JsonValue& name, const BatchJob& pattern) {
    const std::vector<std::string> files = matching_files(manifest_.folder, each.string());
    if (files.empty()) each.refuse(fmt::format("{} matches no file", in_quotes(each.string())));
    if (name.string().find(kEach) == std::string::npos && files.size() > 1) {
      name.refuse(fmt::format("the names of these {} jobs collide; put {} in the name",
                              files.size(), kEach));
    }
    for (const std::string& file : files) {
      attempt([&] {
        if (!is_utf8(file)) each.refuse(fmt::format("the name {} is not UTF-8", json_string(file)));
        BatchJob job = pattern;
        add_spec(each, file, job.job);
        add_job(name, with_each(name.string(), file), std::move(job));
      });
    }
  }

  void add_spec(const JsonValue& place, const std::string& path, Job& job) const {
    std::error_code error;
    if (!std::filesystem::is_regular_file(manifest_.folder / path, error)) {
      place.refuse(fmt::format("cannot read {}: {}", in_quotes(path),
                               error ? error.message() : "it is not a file"));
    }
    job.specs.push_back(path == "-" ? "./-" : path);
  }

  void add_job(const JsonValue& place, const std::string& name, BatchJob job) {
    if (const std::string fault = name_fault(name); !fault.empty()) {
      place.refuse(fmt::format("the job name {} {}", in_quotes(name), fault));
    }
    if (const auto [first, fresh] = named_at_.emplace(folded_name(name), &place); !fresh) {
      throw Error(Status::error,
                  {{Severity::error, place.where(),
                    fmt::format("the job name {} collides with an earlier one", in_quotes(name))},
                   {Severity::note, first->second->where(), "the earlier job is named here"}});
    }
    if (manifest_.jobs.size() == kMaxBatchJobs) {
      throw Error(Status::limit, fmt::format("more jobs than the limit of {}", kMaxBatchJobs),
                  place.where());
    }
    job.name = name;
    manifest_.jobs.push_back(std::move(job));
  }

  Manifest manifest_;
  const Context& context_;
  std::map<std::string, const JsonValue*> named_at_;
  Diagnostics errors_;
};

}  // namespace

Manifest load_manifest(const std::string& path, const Limits& limits, const Context& context) {
  context.begin_stage("manifest");
  const Source source = read_source(path, context);
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  return ManifestReader(folder, context).read(JsonValue::parse(source), limits);
}

}  // namespace shieldsynth
