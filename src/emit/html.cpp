#include "shieldsynth/emit/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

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
#include "templates/page_session.js.inc"
    ,
#include "templates/page_layout.js.inc"
    ,
#include "templates/page_viewport.js.inc"
    ,
#include "templates/page_map.js.inc"
    ,
#include "templates/page_waves.js.inc"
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

std::string rule_list(const char* heading, const std::vector<CompiledRule>& rules,
                      const std::vector<std::string>& fallback) {
  if (rules.empty()) return "";
  std::string text = fmt::format("<h2>{}</h2>\n<dl>\n", heading);
  for (const CompiledRule& rule : rules) {
    const bool kept = std::ranges::find(fallback, rule.name) != fallback.end();
    text += fmt::format("<div data-name=\"{0}\"><dt>{0}{1}</dt><dd>{2}</dd></div>\n",
                        html_text(rule.name), kept ? " <span class=\"tag\">fallback</span>" : "",
                        html_text(rule.text));
  }
  return text + "</dl>\n";
}

std::string figure_tags(const ExplicitShield& shield) {
  const Figures& figures = shield.figures;
  std::vector<std::string> tags{std::string(kind_name(shield.kind)),
                                counted(figures.states, "state")};
  if (figures.k) tags.push_back(fmt::format("k = {}", *figures.k));
  if (figures.l) tags.push_back(fmt::format("l = {}", *figures.l));
  std::string text;
  for (const std::string& tag : tags) text += fmt::format("<span class=\"tag\">{}</span> ", tag);
  return text;
}

std::string page_of(const ExplicitShield& shield, const RecordedRun* run,
                    const PortOptions& options) {
  const RuleAutomata& specification = shield.specification;
  std::vector<std::string> files;
  for (const std::string& file : specification.source.files) {
    files.push_back(std::filesystem::path(file).filename().string());
  }
  std::string sentences;
  for (const std::string& sentence : guarantee(shield)) {
    sentences += fmt::format("<li>{}</li>\n", html_text(sentence));
  }
  std::string script;
  for (const char* part : kPageScripts) script += part;
  const std::vector<std::string> none;
  return fill_slots(
      kPageTemplate,
      {{"title", html_text(options.module)},
       {"files", html_text(listed(files))},
       {"version", version()},
       {"figures", figure_tags(shield)},
       {"guarantee", sentences},
       {"rules", rule_list("Rules", specification.rules,
                           specification.assumptions.empty() ? none : shield.fallback) +
                     rule_list("Assumptions", specification.assumptions, none)},
       {"style", kPageStyle},
       {"data", page_data(shield, run, options)},
       {"script", script}});
}

}  // namespace

std::string emit_html(const ExplicitShield& shield, const PortOptions& options) {
  return page_of(shield, nullptr, options);
}

std::string emit_run_html(const ExplicitShield& shield, const RecordedRun& run,
                          const PortOptions& options) {
  return page_of(shield, &run, options);
}

}  // namespace shieldsynth
