// Uses every name of the stable header.
#include <iostream>

#include <shieldsynth/shieldsynth.hpp>

namespace api = shieldsynth::api;

namespace {

void show(const api::Request& request) {
  const api::Result result = api::synthesize(request);
  std::cout << result.status << ' ' << result.ok();
  for (const std::optional<std::uint64_t>& figure : {result.states, result.k, result.l}) {
    std::cout << ' ' << (figure ? std::to_string(*figure) : "-");
  }
  for (const auto& [format, text] : result.outputs) {
    std::cout << ' ' << format << '=' << (text.find(request.module) != std::string::npos);
  }
  std::cout << ' ' << result.summary.empty() << result.diagnostics.empty()
            << (result.report.find(result.status) != std::string::npos) << '\n';
}

}  // namespace

int main() {
  // By position, so that a member in a new place does not compile.
  api::Request request{{"specs/valve.txt"},
                       {api::Text{"more", "rule calm: never pump && valve == closed"}},
                       {"v", "h"},
                       api::Kind::admissible,
                       std::nullopt,
                       {{"STEP", "3"}},
                       api::Overlap::refuse,
                       {},
                       "guard",
                       "ck",
                       "_ok",
                       api::Reset::async_low,
                       true,
                       false,
                       true,
                       1U,
                       600.0,
                       std::uint64_t{8} << 30U};
  show(request);
  request.kind = api::Kind::k_stabilizing;
  request.max_k = 1;
  show(request);

  request = {.files = {"specs/overlap.dfa", "specs/pause.hoa"},
             .texts = {{.name = "more", .content = "const N = 1\nrule r: always within[N] !busy"}},
             .formats = {"v"},
             .kind = api::Kind::permissive,
             .defines = {{"N", "2"}},
             .hoa_outputs = {"busy"},
             .module = "arbiter",
             .clock = "clock",
             .suffix = "__1",
             .reset = api::Reset::none,
             .enable = false,
             .status_ports = true,
             .verify = false,
             .threads = 0,
             .timeout = 600,
             .max_memory = std::nullopt};
  for (const api::Overlap overlap :
       {api::Overlap::refuse, api::Overlap::first, api::Overlap::last}) {
    request.overlap = overlap;
    show(request);
  }
  for (const api::Reset reset : {api::Reset::sync, api::Reset::async, api::Reset::sync_low}) {
    request.reset = reset;
    show(request);
  }
  show({.files = {"specs/conflict.txt"}});
  return api::version().empty() ? 1 : 0;
}
