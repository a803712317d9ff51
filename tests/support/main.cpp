#define CATCH_CONFIG_RUNNER
#include "support/catch.hpp"
#include "support/skip.hpp"

int main(int argc, char** argv) {
  shieldsynth::test::start_skip_log([] { return Catch::getResultCapture().getCurrentTestName(); });
  return Catch::Session().run(argc, argv);
}
