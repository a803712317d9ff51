#include "settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/formats.hpp"

namespace shieldsynth {
namespace {

OutputRequest shield_file(std::string_view extension) {
  return {fmt::format("shield.{}", extension), std::string(extension)};
}

void set_formats(const JsonValue& value, BatchJob& to) {
  std::vector<std::string> known;
  for (const Format& format : formats()) known.emplace_back(format.extension);
  to.job.outputs.clear();
  for (const JsonValue& item : value.items()) {
    const std::string& extension = known[item.one_of(known)];
    if (std::ranges::count(to.job.outputs, extension, &OutputRequest::format) == 0) {
      to.job.outputs.push_back(shield_file(extension));
    }
  }
}

void set_kind(const JsonValue& value, BatchJob& to) {
  std::vector<std::string> known;
  known.reserve(kEveryKind.size());
  for (const Kind kind : kEveryKind) {
    known.emplace_back(kind_name(kind));
  }
  to.job.kind = kEveryKind.at(value.one_of(known));
}

void set_max_k(const JsonValue& value, BatchJob& to) {
  const Figure bound = value.figure();
  if (bound && (*bound == 0 || *bound > INT_MAX)) {
    value.refuse(fmt::format("'max_k' must lie between 1 and {}", INT_MAX));
  }
  to.job.max_k = bound;
}

void set_timeout(const JsonValue& value, BatchJob& to) {
  if (value.is(JsonValue::Type::null)) return to.limits.seconds.reset();
  if (value.number() <= 0) value.refuse("'timeout' must be a positive number of seconds");
  to.limits.seconds = value.number();
}

void set_max_memory(const JsonValue& value, BatchJob& to) {
  if (value.is(JsonValue::Type::null)) return to.limits.bytes.reset();
  to.limits.bytes = parse_bytes(value.scalar());
  if (!to.limits.bytes) value.refuse(R"('max_memory' must be a size such as "500M" or "4G")");
}

void set_expectation(const JsonValue& value, BatchJob& to) {
  for (const JsonValue& member : value.members()) {
    if (member.key() == "status") {
      to.expect.status = member.status();
    } else if (member.key() == "states") {
      to.expect.states.emplace(member.whole_number());
    } else if (member.key() == "k") {
      to.expect.k.emplace(member.figure());
    } else if (member.key() == "l") {
      to.expect.l.emplace(member.figure());
    } else {
      member.refuse_key({"status", "states", "k", "l"});
    }
  }
}

void set_defines(const JsonValue& value, BatchJob& to) {
  for (const JsonValue& member : value.members()) {
    // Scripts often write 12 as 12.0.
    const bool real = member.is(JsonValue::Type::number) &&
                      member.scalar().find_first_of(".eE") != std::string::npos;
    to.job.load.defines[member.key()] = real ? fmt::format("{}", member.number()) : member.scalar();
  }
}

void set_overlap(const JsonValue& value, BatchJob& to) {
  to.job.load.overlap = value.one_of({"first", "last"}) == 0 ? Overlap::first : Overlap::last;
}

void set_outputs(const JsonValue& value, BatchJob& to) {
  to.job.load.outputs.clear();
  for (const JsonValue& item : value.items()) to.job.load.outputs.push_back(item.string());
}

void set_reset(const JsonValue& value, BatchJob& to) {
  to.job.ports.reset =
      static_cast<Reset>(value.one_of({"sync", "async", "sync-low", "async-low", "none"}));
}

void set_no_split(const JsonValue& value, BatchJob& to) {
  if (value.boolean() || to.job.split == false) {
    to.job.split = value.boolean() ? std::optional(false) : std::nullopt;
  }
}

void set_engine(const JsonValue& value, BatchJob& to) {
  to.job.engine = static_cast<Engine>(value.one_of({"auto", "explicit", "symbolic"}));
}

struct Setting {
  std::string_view key;
  void (*apply)(const JsonValue&, BatchJob&);
};

constexpr auto kSettings = std::to_array<Setting>({
    {"kind", set_kind},
    {"max_k", set_max_k},
    {"formats", set_formats},
    {"define", set_defines},
    {"overlap", set_overlap},
    {"predicates",
     [](const JsonValue& value, BatchJob& to) { to.job.load.predicates = value.boolean(); }},
    {"outputs", set_outputs},
    {"module", [](const JsonValue& value, BatchJob& to) { to.job.ports.module = value.string(); }},
    {"clock", [](const JsonValue& value, BatchJob& to) { to.job.ports.clock = value.string(); }},
    {"suffix", [](const JsonValue& value, BatchJob& to) { to.job.ports.suffix = value.string(); }},
    {"reset", set_reset},
    {"enable", [](const JsonValue& value, BatchJob& to) { to.job.ports.enable = value.boolean(); }},
    {"no_status",
     [](const JsonValue& value, BatchJob& to) { to.job.ports.status = !value.boolean(); }},
    {"no_init", [](const JsonValue& value, BatchJob& to) { to.job.ports.init = !value.boolean(); }},
    {"rule_flags",
     [](const JsonValue& value, BatchJob& to) { to.job.ports.rule_flags = value.boolean(); }},
    {"split", [](const JsonValue& value, BatchJob& to) { to.job.split = value.boolean(); }},
    {"no_split", set_no_split},
    {"engine", set_engine},
    {"verify", [](const JsonValue& value, BatchJob& to) { to.job.verify = value.boolean(); }},
    {"timeout", set_timeout},
    {"max_memory", set_max_memory},
    {"expect", set_expectation},
    {"description", [](const JsonValue& value, BatchJob&) { static_cast<void>(value.string()); }},
});

}  // namespace

BatchJob default_job() { return {.job = {.outputs = {shield_file("v")}}}; }

void apply_setting(const JsonValue& member, BatchJob& job, std::vector<std::string> other_keys) {
  std::string key = member.key();
  std::ranges::replace(key, '-', '_');  // As the command line spells it.
  const auto* setting = std::ranges::find(kSettings, key, &Setting::key);
  if (setting != kSettings.end()) return setting->apply(member, job);
  for (const Setting& known : kSettings) other_keys.emplace_back(known.key);
  member.refuse_key(other_keys);
}

std::string describe_options(const Job& job) {
  // These bindings stop compiling when an option is added, so that none is forgotten here.
  const auto& [specs, load, kind, max_k, ports, verify, outputs, texts, split, engine, measures] =
      job;
  const auto& [defines, overlap, driven, same_clock, predicates] =
      load;  // The clock is in `ports`.
  const auto& [module, clock, suffix, reset, enable, status, rule_flags, init] = ports;
  std::string text =
      fmt::format("{} {} {} {} {} {} {}", kind ? kind_name(*kind) : "", max_k.value_or(0), verify,
                  static_cast<int>(overlap), static_cast<int>(reset), enable, status);
  const auto add = [&text](std::string_view key, std::string_view value) {
    text += fmt::format(" {} {}:{}", key, value.size(), value);
  };
  for (const std::string& spec : specs) add("spec", spec);
  for (const Source& source : texts) add("text", source.text);
  for (const auto& [name, value] : defines) add("define", fmt::format("{}={}", name, value));
  for (const std::string& name : driven) add("output", name);
  for (const OutputRequest& output : outputs) add("format", output.format);
  if (predicates) add("read", "predicates");
  if (split) add("split", *split ? "yes" : "no");
  if (engine != Engine::automatic) add("engine", engine_name(engine));
  if (rule_flags) add("ports", "rule_flags");
  if (!init) add("ports", "no_init");
  add("module", module);
  add("clock", clock);
  add("suffix", suffix);
  return text;
}

}  // namespace shieldsynth
