#include <exception>
#include <functional>
#include <mutex>
#include <utility>

#include "request.hpp"
#include "shieldsynth/base/version.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/job/inspection.hpp"
#include "shieldsynth/shieldsynth.hpp"

namespace shieldsynth::api {

class Built {
 public:
  Built(Shield shield, PortOptions ports, Context context)
      : shield_(std::move(shield)), ports_(std::move(ports)), context_(std::move(context)) {}

  Result emit(const std::string& format, const OnProgress& progress);

 private:
  Shield shield_;
  PortOptions ports_;
  Context context_;
  std::mutex mutex_;
};

namespace {

/// One call of the interface. It passes progress on, and remembers a cancellation, as a stage that
/// is only wanted for its advice goes on after a limit.
class Call {
 public:
  Call(const Context& context, const OnProgress& progress)
      : context_(context), progress_(progress) {
    context_.restart([this](const shieldsynth::Progress& now) { report_progress(now); });
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { context_.restart({}); }

  /// `work` gives a file for each format.
  Result run(const std::vector<std::string>& formats, const std::function<JobResult()>& work) {
    JobResult done;
    Report refusal;
    run_reported(refusal, context_, [&] {
      done = work();
      refusal.kind = done.report.kind;
      if (cancelled_) throw Error(Status::limit, kCancelled);
    });
    if (thrown_) std::rethrow_exception(thrown_);
    if (refusal.status != Status::ok) return result_of(refusal);

    Result result = result_of(done.report);
    for (std::size_t i = 0; i < done.files.size(); ++i) {
      result.outputs[formats.at(i)] = std::move(done.files[i].content);
    }
    return result;
  }

 private:
  static constexpr const char* kCancelled = "the work was cancelled";

  void report_progress(const shieldsynth::Progress& now) {
    if (!progress_) return;
    try {
      cancelled_ =
          cancelled_ || !progress_({std::string(now.stage), now.done, now.total, now.seconds});
    } catch (...) {
      thrown_ = std::current_exception();
      cancelled_ = true;
    }
    if (cancelled_) throw Error(Status::limit, kCancelled);
  }

  [[nodiscard]] Result result_of(const Report& report) const {
    Result result;
    result.status = status_name(report.status);
    result.states = report.states;
    if (report.figures) {
      result.k = report.figures->k;
      result.l = report.figures->l;
    }
    result.summary = report.summary;
    for (const Diagnostic& diagnostic : report.diagnostics)
      result.diagnostics += render(diagnostic);
    result.report = report_json(report);
    result.cancelled = cancelled_;
    for (const auto& input : context_.inputs()) result.files.push_back(input.first);
    return result;
  }

  const Context& context_;
  const OnProgress& progress_;
  bool cancelled_ = false;
  std::exception_ptr thrown_;
};

Context context_of(const Request& request) {
  return Context({request.timeout, request.max_memory, request.threads});
}

}  // namespace

Result Built::emit(const std::string& format, const OnProgress& progress) {
  const std::scoped_lock lock(mutex_);
  return Call(context_, progress).run({format}, [&] {
    context_.begin_stage("emit");
    JobResult done;
    done.report.kind = shield_.kind;
    done.files.push_back({"", format_named(format).emit(shield_, ports_, context_)});
    return done;
  });
}

Result synthesize(const Request& request) {
  const Context context = context_of(request);
  std::shared_ptr<Built> built;
  Result result = Call(context, request.progress).run(request.formats, [&] {
    const Job job = job_of(request);
    JobResult done = run_job(job, context);
    if (request.keep && done.shield) {
      built = std::make_shared<Built>(std::move(*done.shield), job.ports, context);
    }
    return done;
  });
  if (result.ok()) result.built = std::move(built);
  return result;
}

Result check(const Request& request) {
  const Context context = context_of(request);
  return Call(context, request.progress).run({}, [&] {
    if (!request.formats.empty()) throw Error(Status::error, "a check has no formats");
    return run_inspection(job_of(request), context);
  });
}

Result simulate(const Request& request, const Stimulus& stimulus) {
  const Context context = context_of(request);
  return Call(context, request.progress).run(request.formats, [&] {
    return run_simulation(job_of(request), stimulus_of(stimulus), context);
  });
}

Result emit(Built& built, const std::string& format, const OnProgress& progress) {
  return built.emit(format, progress);
}

std::string version() { return std::string(shieldsynth::version()); }

}  // namespace shieldsynth::api
