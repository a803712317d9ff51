// The stable interface as the module `shieldsynth._core`. The package's Python files do the rest.
#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <string>

#include "shieldsynth/shieldsynth.hpp"

namespace {

namespace py = pybind11;
namespace api = shieldsynth::api;

/// `api::Built` is opaque, and pybind11 binds only complete types.
struct Handle {
  std::shared_ptr<api::Built> built;
};

/// Runs `work` without the interpreter's lock. Texts go back as bytes, since a file's name need not
/// be UTF-8.
template <class Work>
py::dict unlocked(const Work& work) {
  api::Result result;
  {
    const py::gil_scoped_release release;
    result = work();
  }
  py::dict outputs;
  for (const auto& [format, content] : result.outputs)
    outputs[py::str(format)] = py::bytes(content);
  py::list files;
  for (const std::string& file : result.files) files.append(py::bytes(file));
  py::dict answer;
  answer["outputs"] = outputs;
  answer["files"] = files;
  answer["summary"] = py::bytes(result.summary);
  answer["diagnostics"] = py::bytes(result.diagnostics);
  answer["report"] = py::bytes(result.report);
  answer["built"] = result.built ? py::cast(Handle{result.built}) : py::none();
  return answer;
}

/// Sets `member` if `given` has a value for it, so that the defaults are the library's.
template <class Member>
void take(const py::dict& given, const char* key, Member& member) {
  if (!given.contains(key) || given[key].is_none()) return;
  try {
    member = given[key].cast<Member>();
  } catch (const py::cast_error&) {
    throw py::type_error(std::string(key) + " cannot be " + std::string(py::repr(given[key])));
  }
}

/// An enumeration comes as its number.
template <class Choice>
void take_choice(const py::dict& given, const char* key, Choice& member) {
  if (given.contains(key)) member = static_cast<Choice>(given[key].cast<int>());
}

api::Text text_of(const py::handle& pair) {
  return {pair[py::int_(0)].cast<std::string>(), pair[py::int_(1)].cast<std::string>()};
}

api::Request request_of(const py::dict& given) {
  api::Request request;
  for (const py::handle text : given["texts"]) request.texts.push_back(text_of(text));
  take(given, "files", request.files);
  take(given, "formats", request.formats);
  take_choice(given, "kind", request.kind);
  request.force_kind = given.contains("kind");
  take(given, "split", request.split);
  take_choice(given, "engine", request.engine);
  take(given, "rule_flags", request.rule_flags);
  take(given, "init", request.init);
  take(given, "max_k", request.max_k);
  take(given, "define", request.defines);
  take_choice(given, "overlap", request.overlap);
  take(given, "predicates", request.predicates);
  take(given, "outputs", request.hoa_outputs);
  take(given, "module", request.module);
  take(given, "clock", request.clock);
  take(given, "suffix", request.suffix);
  take_choice(given, "reset", request.reset);
  take(given, "enable", request.enable);
  take(given, "status", request.status_ports);
  take(given, "verify", request.verify);
  take(given, "jobs", request.threads);
  take(given, "timeout", request.timeout);
  take(given, "max_memory", request.max_memory);
  take(given, "progress", request.progress);
  request.keep = true;
  return request;
}

api::Stimulus stimulus_of(const py::dict& given) {
  api::Stimulus stimulus;
  if (given.contains("rows")) stimulus.trace_text = text_of(given["rows"]);
  take(given, "trace", stimulus.trace_file);
  take(given, "random", stimulus.random_steps);
  take(given, "error_rate", stimulus.error_rate);
  take(given, "seed", stimulus.seed);
  take(given, "scope", stimulus.scope);
  return stimulus;
}

}  // namespace

PYBIND11_MODULE(_core, core) {
  py::class_<api::Progress>(core, "Progress")
      .def_readonly("stage", &api::Progress::stage)
      .def_readonly("done", &api::Progress::done)
      .def_readonly("total", &api::Progress::total)
      .def_readonly("seconds", &api::Progress::seconds);
  py::class_<Handle>(core, "Built")
      .def("emit",
           [](const Handle& handle, const std::string& format, const api::OnProgress& progress) {
             return unlocked([&] { return api::emit(*handle.built, format, progress); });
           });
  core.def("synthesize", [](const py::dict& given) {
    const api::Request request = request_of(given);
    return unlocked([&] { return api::synthesize(request); });
  });
  core.def("check", [](const py::dict& given) {
    const api::Request request = request_of(given);
    return unlocked([&] { return api::check(request); });
  });
  core.def("simulate", [](const py::dict& given) {
    const api::Request request = request_of(given);
    const api::Stimulus stimulus = stimulus_of(given);
    return unlocked([&] { return api::simulate(request, stimulus); });
  });
  core.def("version", &api::version);
}
