// The product against the plain solver, on seeded random specifications.
#include "support/cross_check.hpp"

#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// How many specifications showed each thing.
struct Variety {
  int unrealizable = 0;
  int refused = 0;
  int no_bound = 0;
  int fail_safe = 0;
  int fallback = 0;
  std::array<int, 3> tiers{};
};

/// Checks all three kinds on one seed after another, until `count` have had a shield. Passes over
/// games with more than `max_entries` positions times letters, which would take most of the time.
Variety cross_check_many(test::SpecTexts (*generate)(std::uint64_t), int count,
                         std::size_t max_entries = 100'000) {
  const plain::Options options{.max_entries = max_entries};
  Variety seen;
  for (std::uint64_t seed = 0; count > 0; ++seed) {
    const test::SpecTexts texts = generate(seed);
    std::string all;
    for (const std::string& text : texts) all += "-----\n" + text;
    INFO("seed " << seed << "\n" << all);
    const RuleAutomata specification = test::parse(texts);
    try {
      const plain::Arena arena(specification, options.max_entries);
      const auto check = [&](Kind kind) {
        test::CrossCheck result =
            test::cross_check(specification, arena, kind, options, seed % 2 == 1);
        if (!result.mismatch.empty()) FAIL(kind_name(kind) << ":\n" << result.mismatch);
        return result;
      };
      const test::CrossCheck admissible = check(Kind::admissible);
      const test::CrossCheck stabilizing = check(Kind::k_stabilizing);
      check(Kind::permissive);
      count -= admissible.status == Status::ok;
      seen.unrealizable += admissible.status == Status::unrealizable;
      seen.refused += admissible.status == Status::error;
      seen.no_bound += stabilizing.status == Status::no_bound;
      seen.fail_safe += stabilizing.reached_fail_safe;
      seen.fallback += admissible.reached_fallback;
      for (int tier = 0; tier < 3; ++tier) seen.tiers[tier] += admissible.chose_in_tier[tier];
    } catch (const plain::TooLarge&) {
      continue;
    }
  }
  return seen;
}

}  // namespace

TEST_CASE("shields of sparse automata are ones that the plain solver permits", "[cross]") {
  const Variety seen = cross_check_many(test::random_dfa_spec, 1000, 10'000);
  for (const int count : seen.tiers) CHECK(count >= 20);
  CHECK(seen.unrealizable >= 20);
  CHECK(seen.no_bound >= 20);
  CHECK(seen.fail_safe >= 20);
}

TEST_CASE("so are shields of automata with many inputs", "[cross][wide]") {
  CHECK(cross_check_many(test::random_wide_dfa_spec, 20).no_bound > 0);
}

TEST_CASE("so are shields with typed signals and assumptions", "[cross][language]") {
  const Variety seen = cross_check_many(test::random_language_spec, 400, 6'000);
  for (const int count : seen.tiers) CHECK(count >= 5);
  CHECK(seen.fallback >= 100);
  CHECK(seen.refused >= 5);
}

TEST_CASE("so are steered shields", "[cross][steering]") {
  const Variety seen = cross_check_many(test::random_steered_spec, 150, 6'000);
  CHECK(seen.fallback > 0);
  CHECK(seen.no_bound > 0);
  CHECK(seen.fail_safe > 0);
  CHECK(cross_check_many(test::random_latched_spec, 25, 6'000).tiers[0] > 0);
}

TEST_CASE("so are shields that compare wide integers", "[cross][language][wide]") {
  CHECK(cross_check_many(test::random_comparison_spec, 20).fallback > 0);
}

TEST_CASE("so are shields with many inputs and assumptions", "[cross][language][wide]") {
  CHECK(cross_check_many(test::random_wide_language_spec, 30).fallback > 0);
}

}  // namespace shieldsynth
