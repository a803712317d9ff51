#include "shieldsynth/bdd/bdd.hpp"

#include <future>
#include <stdexcept>
#include <vector>

#include "support/catch.hpp"

namespace shieldsynth::bdd {
namespace {

/// Two words are equal. They lie one above the other, so that this takes 2^bits nodes.
Bdd equal_apart(Variable bits) {
  Bdd same(true);
  for (Variable bit = bits; bit-- > 0;) same &= !(variable(bit) ^ variable(bits + bit));
  return same;
}

std::size_t size_of_equality(Variable bits, bool sift, const Context& context = Context()) {
  std::size_t size = 0;
  run(std::size_t{2} * bits, context, [&](Session& session) {
    if (sift) session.allow_sifting();
    const Bdd same = equal_apart(bits);
    size = same.support().size() == std::size_t{2} * bits ? same.size() : 0;
  });
  return size;
}

TEST_CASE("sessions of any size follow one another") {
  for (const Variable bits : {3U, 0U, 12U, 1U, 12U}) {
    CHECK(size_of_equality(bits, false) == 3 * (std::size_t{1} << bits) - 3);
  }
}

TEST_CASE("sifting mends a bad order, and in the same way each time") {
  const std::size_t size = size_of_equality(30, true);
  CHECK(size < 100'000);
  CHECK(size_of_equality(30, true) == size);
}

TEST_CASE("threads take turns") {
  std::vector<std::future<std::size_t>> sizes(6);
  for (auto& size : sizes) {
    size = std::async(std::launch::async, [] { return size_of_equality(11, false); });
  }
  for (auto& size : sizes) CHECK(size.get() == 3 * 2048 - 3);
}

TEST_CASE("a session that waits for its turn heeds its limit") {
  run(1, Context(), [](Session&) {
    auto waiting =
        std::async(std::launch::async, [] { run(1, Context({.seconds = 0.01}), [](Session&) {}); });
    CHECK_THROWS_WITH(waiting.get(), ContainsSubstring("time limit"));
  });
}

TEST_CASE("one operation is stopped part way, and the session goes on") {
  run(60, Context(), [](Session& session) {
    std::vector<Bdd> halves{Bdd(true), Bdd(true)};
    for (Variable bit = 0; bit < 20; ++bit) {
      halves[bit % 2] &= !(variable(bit) ^ variable(30 + bit));
    }
    const std::uint64_t before = session.effort();
    CHECK_FALSE(session.within(20'000, [&] { halves[0] &= halves[1]; }));
    CHECK(session.effort() - before < 40'000);
    CHECK(halves[0].size() == 3 * 1024 - 3);
    CHECK(session.within(1'000'000, [] { CHECK(equal_apart(5).size() == 93); }));
  });
}

TEST_CASE("limits and cancellation end a session that would never end") {
  const auto endless = [](Session&) { equal_apart(60); };
  const Context cancelled({}, [](const Progress&) { throw std::runtime_error("cancelled"); });
  for (const std::size_t variables : {120U, 5000U}) {
    CHECK_THROWS_WITH(run(variables, Context({.seconds = 0.02}), endless),
                      ContainsSubstring("time limit"));
    CHECK_THROWS_WITH(run(variables, cancelled, endless), "cancelled");
  }
  CHECK_THROWS_WITH(run(120, Context({.bytes = 1}), endless), ContainsSubstring("memory limit"));
  CHECK_THROWS_WITH(size_of_equality(450, true, Context({.seconds = 0.1})),
                    ContainsSubstring("time limit"));
  CHECK(size_of_equality(4, false) == 45);
}

TEST_CASE("deep diagrams overflow no stack") {
  constexpr Variable kCount = 100'000;
  bool is_right = false;
  run(kCount, Context(), [&](Session&) {
    std::vector<Variable> rest;
    for (Variable index = 1; index < kCount; ++index) rest.push_back(index);
    const Bdd tail = set_of(rest);
    Substitution last_for_first;
    last_for_first.set(kCount - 1, variable(0));
    const Bdd moved = last_for_first(!tail);
    is_right = moved.size() == kCount - 1 && for_all(moved, tail) == variable(0, false);
  });
  CHECK(is_right);
}

}  // namespace
}  // namespace shieldsynth::bdd
