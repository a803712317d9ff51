// Has Yosys parse and flatten a Verilog file, and finds the places that it names.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "logic.hpp"
#include "shieldsynth/base/source.hpp"
#include "shieldsynth/hdl/verilog.hpp"

namespace shieldsynth::hdl {

/// The source must outlive it.
class YosysRun {
 public:
  /// `text` is what Yosys reads in place of the source's own, line for line. Throws `Status::error`
  /// or `Status::limit`.
  YosysRun(const Source& source, std::string_view text, const VerilogOptions& options,
           const Context& context);

  /// With macros expanded and files included.
  [[nodiscard]] std::string_view preprocessed() const;
  [[nodiscard]] std::string_view rtlil() const;
  /// By the name that Yosys gives each.
  [[nodiscard]] const std::map<std::string, Source, std::less<>>& included() const {
    return included_;
  }

  [[nodiscard]] Location locate(Place place) const;
  /// `part` is a view into `preprocessed`.
  [[nodiscard]] Location locate_preprocessed(std::string_view part) const;

 private:
  void read_included(const Context& context);
  /// Points at `sought` if the line has it.
  [[nodiscard]] Location locate_line(std::string_view file, std::size_t line,
                                     std::string_view sought = "") const;

  const Source& source_;
  std::string output_;
  std::map<std::string, Source, std::less<>> included_;
};

}  // namespace shieldsynth::hdl
