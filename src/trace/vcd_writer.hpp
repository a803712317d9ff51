// Value change dumps (IEEE 1364), with GTKWave's string variables for names and text.
#pragma once

#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {

std::unique_ptr<TraceWriter> make_vcd_writer(std::vector<TraceColumn> columns, TextSink sink);

}  // namespace shieldsynth
