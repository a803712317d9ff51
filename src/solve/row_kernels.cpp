#include "row_kernels.hpp"

#include <algorithm>

namespace shieldsynth {
namespace {

/// Four rows at a time, which saves most loads and stores of the result.
template <Fold kFold>
[[gnu::always_inline]] inline void fold_with(const Ranks& ranks, std::span<const ChoiceId> rows,
                                             std::span<Rank> result) {
  const auto pick = [](Rank a, Rank b) { return (kFold == Fold::greatest) == (a > b) ? a : b; };
  std::ranges::fill(result, kFold == Fold::greatest ? Rank{0} : kNever);
  Rank* __restrict out = result.data();
  for (std::size_t first = 0; first < rows.size(); first += 4) {
    const auto row = [&](std::size_t n) {
      return ranks[rows[std::min(first + n, rows.size() - 1)]].data();
    };
    const Rank* a = row(0);
    const Rank* b = row(1);
    const Rank* c = row(2);
    const Rank* d = row(3);
    for (std::size_t i = 0; i < result.size(); ++i) {
      out[i] = pick(out[i], pick(pick(a[i], b[i]), pick(c[i], d[i])));
    }
  }
}

[[gnu::always_inline]] inline void fold_either(Fold fold, const Ranks& ranks,
                                               std::span<const ChoiceId> rows,
                                               std::span<Rank> result) {
  if (fold == Fold::greatest) return fold_with<Fold::greatest>(ranks, rows, result);
  fold_with<Fold::least>(ranks, rows, result);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void fold_avx2(Fold fold, const Ranks& ranks,
                                       std::span<const ChoiceId> rows, std::span<Rank> result) {
  fold_either(fold, ranks, rows, result);
}
#endif

}  // namespace

void fold_rows(Fold fold, const Ranks& ranks, std::span<const ChoiceId> rows,
               std::span<Rank> result) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return fold_avx2(fold, ranks, rows, result);
#endif
  fold_either(fold, ranks, rows, result);
}

}  // namespace shieldsynth
