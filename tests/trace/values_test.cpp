#include "shieldsynth/trace/values.hpp"

#include "support/catch.hpp"

namespace shieldsynth {
namespace {

TEST_CASE("Every code is read back from its text") {
  for (const SignalType& type : {SignalType{}, SignalType::integer(-3, 9),
                                 SignalType::enumeration({"on", "ON", "7", "1e1", "10"})}) {
    const ValueReader reader(type);
    for (Code code = 0; code < 1U << type.width(); ++code) {
      CHECK(reader.read(value_text(type, code)) == code);
    }
  }
}

TEST_CASE("Whole numbers are read as programs write them, and nothing else is") {
  const ValueReader reader(SignalType::integer(0, 2000));
  for (const char* text : {"12", "+12", "012", "12.00", "12,0", "1.200000e+01", "120E-1", "0xC"}) {
    CHECK(reader.read(text) == 12U);
  }
  for (const char* text : {"", "-1", "2048", "1.5", "1,000", "1.25e1", "1e", "1e99", "nan", "12 m",
                           "0x", "0x-1", "0x1.0"}) {
    CHECK_FALSE(reader.read(text));
  }
}

TEST_CASE("A name in another case is taken only if it is the only one") {
  const ValueReader reader(SignalType::enumeration({"on", "ON", "off"}));
  CHECK(reader.read("Off") == 2U);
  CHECK_FALSE(reader.read("On"));
}

}  // namespace
TEST_CASE("a name in a trace may be in another Unicode form") {
  const ValueReader reader(SignalType::enumeration({"base", "caf\u00e9 bar"}));
  CHECK(reader.read("cafe\u0301 bar") == 1U);
  CHECK(reader.read("Cafe\u0301\u00a0Bar") == 1U);
}

}  // namespace shieldsynth
