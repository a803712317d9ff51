#include "shieldsynth/trace/values.hpp"

#include "support/catch.hpp"

namespace shieldsynth {
namespace {

std::optional<Bits> value_in(const ValueReader& reader, std::string_view text) {
  Bits code;
  return reader.read(text, code) ? std::optional(code) : std::nullopt;
}

TEST_CASE("Every code is read back from its text") {
  for (const SignalType& type : {SignalType{}, SignalType::integer(-3, 9),
                                 SignalType::enumeration({"on", "ON", "7", "1e1", "10"})}) {
    const ValueReader reader(type);
    for (Code code = 0; code < 1U << type.width(); ++code) {
      CHECK(value_in(reader, value_text(type, code)) == code);
    }
  }
}

TEST_CASE("Whole numbers are read as programs write them, and nothing else is") {
  const ValueReader reader(SignalType::integer(0, 2000));
  for (const char* text : {"12", "+12", "012", "12.00", "12,0", "1.200000e+01", "120E-1", "0xC"}) {
    CHECK(value_in(reader, text) == 12U);
  }
  for (const char* text : {"", "-1", "2048", "1.5", "1,000", "1.25e1", "1e", "1e99", "nan", "12 m",
                           "0x", "0x-1", "0x1.0"}) {
    CHECK_FALSE(value_in(reader, text));
  }
}

TEST_CASE("A name in another case is taken only if it is the only one") {
  const ValueReader reader(SignalType::enumeration({"on", "ON", "off"}));
  CHECK(value_in(reader, "Off") == 2U);
  CHECK_FALSE(value_in(reader, "On"));
}

TEST_CASE("Numbers of 64 bits and more are read whole, and none that does not fit") {
  const ValueReader natural(SignalType::integer(0, UINT64_MAX));
  CHECK(value_in(natural, "18446744073709551615") == Bits::ones(64));
  const ValueReader whole(SignalType::integer(INT64_MIN, INT64_MAX));
  CHECK(value_in(whole, "-9223372036854775808") == (Bits(1) << 63));
  CHECK(value_in(whole, "-1.2e1") == Bits::of(-12, 64));
  const ValueReader wide(SignalType::bits(70));
  CHECK(value_in(wide, "1180591620717411303423") == Bits::ones(70));
  CHECK(value_in(wide, "0x00000000003FffFFffFFffFFffFF") == Bits::ones(70));
  CHECK(value_in(wide, "12.0") == 12U);
  for (const char* text :
       {"1180591620717411303424", "0x400000000000000000", "-1", "1.18e21", "0x"}) {
    CHECK_FALSE(value_in(wide, text));
    CHECK_FALSE(value_in(natural, text));
  }
  for (const char* text : {"9223372036854775808", "-9223372036854775809", "--1", "+-1", "-+1"}) {
    CHECK_FALSE(value_in(whole, text));
  }
}

}  // namespace
TEST_CASE("a name in a trace may be in another Unicode form") {
  const ValueReader reader(SignalType::enumeration({"base", "caf\u00e9 bar"}));
  CHECK(value_in(reader, "cafe\u0301 bar") == 1U);
  CHECK(value_in(reader, "Cafe\u0301\u00a0Bar") == 1U);
}

}  // namespace shieldsynth
