// Has Yosys parse and flatten a Verilog file, and finds the places that it names.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "logic.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth::hdl {

/// For formal verification Yosys defines `FORMAL` in place of `SYNTHESIS`, and knows `$past`.
enum class Reading : std::uint8_t { synthesis, formal };

/// The column at which a place ends, or 0.
std::size_t end_column(Place place);

/// The source must outlive it.
class YosysRun {
 public:
  /// `text` is what Yosys reads in place of the source's own, line for line. Throws `Status::error`
  /// or `Status::limit`.
  YosysRun(const Source& source, std::string_view text, const std::string& module, Reading reading,
           const Context& context);

  /// With macros expanded and files included.
  [[nodiscard]] std::string_view preprocessed() const;
  [[nodiscard]] std::string_view rtlil() const;
  /// By the name that Yosys gives each.
  [[nodiscard]] const std::map<std::string, Source, std::less<>>& included() const {
    return included_;
  }

  [[nodiscard]] Location locate(Place place) const;
  /// The last line of `place` that has the token `word`.
  [[nodiscard]] Location locate_last(Place place, std::string_view word) const;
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
