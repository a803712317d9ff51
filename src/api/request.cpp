#include "request.hpp"

#include <array>

namespace shieldsynth::api {
namespace {

// The public enumerations are frozen, so the inner ones are free to differ from them.
shieldsynth::Kind inner(Kind kind) {
  using enum shieldsynth::Kind;
  return std::array{admissible, k_stabilizing, permissive}.at(static_cast<std::size_t>(kind));
}

shieldsynth::Reset inner(Reset reset) {
  using enum shieldsynth::Reset;
  return std::array{sync, async, sync_low, async_low, none}.at(static_cast<std::size_t>(reset));
}

shieldsynth::Overlap inner(Overlap overlap) {
  using enum shieldsynth::Overlap;
  return std::array{refuse, first, last}.at(static_cast<std::size_t>(overlap));
}

shieldsynth::Engine inner(Engine engine) {
  using enum shieldsynth::Engine;
  return std::array{automatic, explicit_states, symbolic}.at(static_cast<std::size_t>(engine));
}

}  // namespace

Job job_of(const Request& request) {
  Job job{.specs = request.files,
          .load = {.defines = request.defines,
                   .overlap = inner(request.overlap),
                   .outputs = request.hoa_outputs,
                   .predicates = request.predicates},
          .max_k = request.max_k,
          .ports = {.module = request.module,
                    .clock = request.clock,
                    .suffix = request.suffix,
                    .reset = inner(request.reset),
                    .enable = request.enable,
                    .status = request.status_ports,
                    .rule_flags = request.rule_flags,
                    .init = request.init},
          .verify = request.verify,
          .split = request.split,
          .engine = inner(request.engine)};
  if (request.force_kind || request.kind != Kind::admissible) job.kind = inner(request.kind);
  for (const std::string& format : request.formats) job.outputs.push_back({"", format});
  for (const Text& text : request.texts) {
    job.texts.push_back(decode_source(text.name, text.content));
  }
  return job;
}

shieldsynth::Stimulus stimulus_of(const Stimulus& stimulus) {
  if ((stimulus.trace_file ? 1 : 0) + (stimulus.trace_text ? 1 : 0) +
          (stimulus.random_steps ? 1 : 0) !=
      1) {
    throw Error(Status::error, "a simulation needs either one trace or a number of random steps");
  }
  if (stimulus.trace_file == "") throw Error(Status::error, "the trace's path is empty");
  const bool is_probability = stimulus.error_rate >= 0 && stimulus.error_rate <= 1;
  if (!is_probability) throw Error(Status::error, "the error rate must be from 0 to 1");

  shieldsynth::Stimulus result;
  result.trace = stimulus.trace_file.value_or("");
  result.steps = stimulus.random_steps.value_or(0);
  result.error_rate = stimulus.error_rate;
  result.seed = stimulus.seed;
  result.scope = stimulus.scope;
  if (const auto& text = stimulus.trace_text)
    result.text = decode_source(text->name, text->content);
  return result;
}

}  // namespace shieldsynth::api
