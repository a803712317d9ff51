// Prints the Verilog of a shield for two valves that must never be open together.

#include <iostream>

#include <shieldsynth/shieldsynth.hpp>

int main() {
  shieldsynth::api::Request request;
  request.texts = {{"valves",
                    "output fill, drain\n"
                    "rule apart: never fill && drain\n"
                    "rule pause: always fill -> next !drain\n"}};
  request.formats = {"v"};
  request.module = "valve_guard";
  request.timeout = 10;

  const shieldsynth::api::Result result = shieldsynth::api::synthesize(request);
  std::cerr << result.diagnostics << result.summary;
  for (const auto& [format, text] : result.outputs) std::cout << text;
  return result.ok() ? 0 : 1;
}
