#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

std::string_view engine_name(Engine engine) {
  if (engine == Engine::automatic) return "auto";
  return engine == Engine::symbolic ? "symbolic" : "explicit";
}

}  // namespace shieldsynth
