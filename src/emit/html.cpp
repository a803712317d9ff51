#include "shieldsynth/emit/html.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <vector>

#include "page_data.hpp"
#include "program_text.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/base/version.hpp"
#include "shieldsynth/emit/guarantee.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kPageTemplate =
#include "templates/page.html.inc"
    ;
constexpr std::string_view kPageStyle =
#include "templates/page.css.inc"
    ;
// Each script uses only those before it.
constexpr std::array kPageScripts = {
#include "templates/page_basics.js.inc"
    ,
#include "templates/page_reals.js.inc"
    ,
#include "templates/page_machine.js.inc"
    ,
#include "templates/page_reasons.js.inc"
    ,
#include "templates/page_session.js.inc"
    ,
#include "templates/page_layout.js.inc"
    ,
#include "templates/page_viewport.js.inc"
    ,
#include "templates/page_ground.js.inc"
    ,
#include "templates/page_room.js.inc"
    ,
#include "templates/page_map.js.inc"
    ,
#include "templates/page_waves.js.inc"
    ,
#include "templates/page_controls.js.inc"
    ,
#include "templates/page_about.js.inc"
    ,
#include "templates/page_panels.js.inc"
    ,
#include "templates/page_main.js.inc"
};

std::string html_text(std::string_view text) {
  std::string result;
  const bool is_text = is_utf8(text);  // A file's name need not be.
  for (const char c : text) {
    if (c == '&') {
      result += "&amp;";
    } else if (c == '<') {
      result += "&lt;";
    } else if (c == '>') {
      result += "&gt;";
    } else if (c == '"') {
      result += "&quot;";
    } else {
      result += c == '\0' || (!is_text && static_cast<unsigned char>(c) > 0x7F) ? '?' : c;
    }
  }
  return result;
}

/// Of anything with a name and a text.
template <class Item>
std::string rule_list(const char* heading, const std::vector<Item>& items) {
  if (items.empty()) return "";
  std::string text = fmt::format("<h2>{}</h2>\n<dl>\n", heading);
  for (const Item& item : items) {
    text += fmt::format("<div data-name=\"{0}\"><dt>{0}</dt><dd>{1}</dd></div>\n",
                        html_text(item.name), html_text(item.text));
  }
  return text + "</dl>\n";
}

std::string definition_lists(const Specification& specification) {
  struct Definition {
    std::string name;
    std::string text;
  };
  std::vector<Definition> variables;
  for (const ComputedVariable& one : specification.variables)
    variables.push_back({one.signal.name, one.text});
  std::vector<Definition> latches;
  for (const FaultLatch& one : specification.latches)
    latches.push_back({one.name, "a fault latch, until " + one.until.value_or("reset")});
  std::vector<Definition> goals;
  for (const Goal& one : specification.goals)
    goals.push_back({one.name, fmt::format("{} patience {}", one.text, one.patience)});
  return rule_list("Rules", specification.rules) + rule_list("Goals", goals) +
         rule_list("Assumptions", specification.assumptions) +
         rule_list("Promises", specification.promises) +
         rule_list("Preferences", specification.preferences) + rule_list("Variables", variables) +
         rule_list("Latches", latches);
}

std::string page_of(const Shield& shield, const RecordedRun* run, const PortOptions& options,
                    const Context& context) {
  std::vector<std::string> files;
  for (const std::string& file : shield.specification.files) {
    files.push_back(std::filesystem::path(file).filename().string());
  }
  std::string sentences;
  for (const std::string& sentence : guarantee(shield)) {
    sentences += fmt::format("<li>{}</li>\n", html_text(sentence));
  }
  std::string script;
  for (const char* part : kPageScripts) script += part;
  return fill_slots(kPageTemplate, {{"title", html_text(options.module)},
                                    {"files", html_text(listed(files))},
                                    {"version", version()},
                                    {"guarantee", sentences},
                                    {"rules", definition_lists(shield.specification)},
                                    {"style", kPageStyle},
                                    {"data", page_data(shield, run, options, context)},
                                    {"script", script}});
}

}  // namespace

std::string emit_html(const Shield& shield, const PortOptions& options, const Context& context) {
  return page_of(shield, nullptr, options, context);
}

std::string emit_run_html(const Shield& shield, const RecordedRun& run, const PortOptions& options,
                          const Context& context) {
  return page_of(shield, &run, options, context);
}

}  // namespace shieldsynth
