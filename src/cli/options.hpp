// The groups of options that several commands share.
#pragma once

#include <string>

#include <CLI/CLI.hpp>

#include "arguments.hpp"

namespace shieldsynth::cli {

/// SPEC, --define, --overlap, --predicates and --outputs.
void add_specification_options(CLI::App& app, Job& job);
void add_kind_option(CLI::App& app, Job& job);
void add_max_k_option(CLI::App& app, Job& job, const std::string& help);
void add_port_options(CLI::App& app, PortOptions& ports);
/// -j, --timeout and --max-memory.
void add_limit_options(CLI::App& app, Limits& limits);
void add_report_option(CLI::App& app, Arguments& arguments);
/// -o and --format.
void add_output_options(CLI::App& app, Arguments& arguments, const std::string& help);

}  // namespace shieldsynth::cli
