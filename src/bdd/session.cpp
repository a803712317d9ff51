// The life of BuDDy's manager: its growth, its sifting, and how an operation is stopped.

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <limits>
#include <new>

#include "buddy.hpp"

// Exported by BuDDy, though its header does not declare them.
extern "C" {
extern int* bddrefstack;
extern int* bddrefstacktop;
int bdd_noderesize(int rehash);
}

namespace shieldsynth::bdd {
namespace {

constexpr std::uint64_t kStepsBetweenChecks = 1U << 12U;
constexpr int kFirstNodes = 1000;
constexpr int kLeastFreePercent = 50;
constexpr int kMostCacheEntries = 1 << 19;
constexpr std::uint64_t kBytesPerNode = 20;
constexpr std::uint64_t kBytesPerCacheEntry = 144;  ///< In all six caches.
/// BuDDy prepares a sifting in time cubic in the variables, and cannot be stopped meanwhile.
constexpr int kMostSiftedVariables = 1000;
/// Past this, even a sifting that is given up at once takes about a second.
constexpr int kMostSiftedNodes = 1 << 17;
constexpr int kFirstSiftedNodes = 4096;
/// An operation that takes this many steps for each entry of a cache is taken to thrash.
constexpr std::uint64_t kStepsPerCacheEntry = 16;
constexpr std::uint64_t kFirstSiftedSteps = 1U << 20U;
constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();

class Manager;
/// BuDDy's hooks take no argument.
Manager* active = nullptr;

class Manager final : public Session {
 public:
  Manager(std::size_t variables, const Context& context, const std::atomic<bool>& cancelled)
      : context_(context), cancelled_(cancelled) {
    // `bdd_done` frees the last session's arrays again unless this one has set some variables.
    const int count = std::max(static_cast<int>(variables), 1);
    ensure(bdd_isrunning() == 0, "nothing else in the process uses BuDDy");
    bdd_error_hook(on_error);
    bdd_init(kFirstNodes + 4 * count, 3);
    bdd_error_hook(on_error);
    bdd_gbc_hook([](int before, bddGbcStat* table) {
      if (before == 0) active->after_collection(*table);
    });
    bdd_reorder_probe([] { return active->size_while_sifting(); });
    bdd_setmaxincrease(static_cast<int>(kMaxNodes));
    bdd_setminfreenodes(kLeastFreePercent);
    bdd_setvarnum(count);
    // Its stack of references is too short for a substitution, which nests two recursions, and the
    // collector reads slots that are not yet written.
    void* stack = std::calloc(6 * variables + 16, sizeof(int));
    if (stack == nullptr) on_error(BDD_MEMORY);
    std::free(bddrefstack);
    bddrefstack = bddrefstacktop = static_cast<int*>(stack);
    fit_caches();
    active = this;
  }
  Manager(const Manager&) = delete;
  Manager& operator=(const Manager&) = delete;
  ~Manager() {
    active = nullptr;
    bdd_done();
  }

  void allow_sifting(const std::vector<unsigned>& blocks, bool trusted) override {
    int end = bdd_varnum();
    if (end > kMostSiftedVariables) return;
    for (std::size_t block = blocks.size(); end > 0;) {
      const int first = end - (block > 0 ? static_cast<int>(blocks[--block]) : 1);
      bdd_intaddvarblock(first, end - 1, BDD_REORDER_FIXED);
      end = first;
    }
    constexpr int kTrust = 16;
    sift_at_ = kFirstSiftedNodes * (trusted ? kTrust : 1);
    sift_after_ = kFirstSiftedSteps * (trusted ? kTrust : 1);
  }

  void stop_sifting() override {
    sift_at_ = std::numeric_limits<int>::max();
    sift_after_ = kNever;
  }

  [[nodiscard]] std::uint64_t effort() const override { return steps_; }

  void allow(std::uint64_t steps) override { allowed_ = steps; }

  bool within(std::uint64_t steps, const std::function<void()>& work) override {
    const std::uint64_t outer = allowed_;
    if (steps < outer - std::min(outer, steps_)) allowed_ = steps_ + steps;
    try {
      work();
    } catch (const TooLarge&) {
      allowed_ = outer;
      if (steps_ > outer) throw;
      return false;
    } catch (...) {
      allowed_ = outer;
      throw;
    }
    allowed_ = outer;
    return true;
  }

  void step() {
    if (++steps_ < next_check_) return;
    check();
    // The caches grow only between operations, and with small ones the work may be exponential.
    const auto entries = static_cast<std::uint64_t>(cached_nodes_);
    if (entries < kMostCacheEntries && steps_ - operation_start_ > kStepsPerCacheEntry * entries) {
      wants_room_ = true;
      throw StartAnew{};
    }
  }

  void begin_operation() {
    if (cached_nodes_ != bdd_getallocnum()) fit_caches();
    if (++steps_ >= next_check_) check();
    if (steps_ >= sift_after_) sift();
    operation_start_ = steps_;
  }

  void prepare_to_start_anew() {
    bddrefstacktop = bddrefstack;
    if (std::exchange(wants_room_, false) && cached_nodes_ == bdd_getallocnum()) {
      reserve_doubling();
      bdd_noderesize(1);
    }
    if (wants_sifting_) sift();
  }

 private:
  [[noreturn]] static void on_error(int code) {
    if (code == BDD_MEMORY) throw std::bad_alloc();
    throw Error(Status::internal, fmt::format("BuDDy reports: {}", bdd_errstring(code)));
  }

  static std::uint64_t nodes_produced() {
    bddStat statistics{};
    bdd_stats(&statistics);
    return static_cast<std::uint64_t>(statistics.produced);
  }

  void check() {
    next_check_ = steps_ + kStepsBetweenChecks;
    if (cancelled_) throw Error(Status::limit, "the run was stopped");
    context_.check();
    if (steps_ > allowed_) throw TooLarge("the decision diagrams took more effort than allowed");
  }

  void reserve_doubling() const {
    const int nodes = bdd_getallocnum();
    context_.reserve(static_cast<std::uint64_t>(nodes) *
                     (kBytesPerNode + (nodes < kMostCacheEntries ? kBytesPerCacheEntry : 0)));
  }

  void fit_caches() {
    cached_nodes_ = bdd_getallocnum();
    bdd_setcacheratio(std::max(1, cached_nodes_ / kMostCacheEntries));
  }

  void after_collection(const bddGbcStat& table) {
    if (is_sifting_) return;
    check();
    const int live = table.nodes - table.freenodes;
    if (live >= sift_at_) {
      sift_at_ = live;
      wants_sifting_ = true;
      throw StartAnew{};
    }
    if (std::int64_t{table.freenodes} * 100 / table.nodes > kLeastFreePercent) return;
    const auto nodes = static_cast<std::size_t>(table.nodes);
    if (nodes + nodes / 100 < kMaxNodes) {
      bdd_setmaxincrease(static_cast<int>(kMaxNodes - nodes));
      reserve_doubling();
    } else if (table.freenodes < table.nodes / 8) {
      throw TooLarge(fmt::format("the decision diagrams need more than {} nodes", kMaxNodes));
    } else {
      bdd_setmaxincrease(0);
    }
  }

  /// Takes place when the live nodes have grown, and when the operations have taken longer than the
  /// last sifting did. The less one gains, the longer until the next.
  void sift() {
    constexpr int kGoodGainPercent = 25;
    constexpr int kSomeGainPercent = 10;
    const bool has_grown = std::exchange(wants_sifting_, false);
    sifting_steps_ = 0;
    is_sifting_ = true;
    bdd_gbc();
    const bool is_affordable = bdd_getnodenum() <= kMostSiftedNodes;
    produced_ = nodes_produced();
    if (is_affordable) bdd_reorder(BDD_REORDER_SIFT);
    is_sifting_ = false;
    if (stop_) std::rethrow_exception(std::exchange(stop_, nullptr));
    const int gain = is_affordable ? bdd_reorder_gain() : 0;
    if (has_grown) {
      sift_at_ = gain >= kGoodGainPercent ? std::max(2 * bdd_getnodenum(), sift_at_ + sift_at_ / 2)
                                          : 4 * sift_at_;
    }
    patience_ = gain >= kSomeGainPercent ? 1 : 3 * std::min(patience_, kFirstSiftedSteps);
    sift_after_ = steps_ + patience_ * (kFirstSiftedSteps / 4 + sifting_steps_);
  }

  /// Nothing may be thrown through a sifting. A size below 0 makes it leave each block in place.
  int size_while_sifting() noexcept {
    constexpr int kGiveUp = -100;
    constexpr int kBucketsPerStep = 64;
    constexpr std::uint64_t kLeastAllowance = 6'000'000;
    // The fullest levels come first, so a sifting that is cut short has had most of its gain.
    if (stop_ || sifting_steps_ > kLeastAllowance + steps_ / 2) return kGiveUp;
    const std::uint64_t before = sifting_steps_;
    sifting_steps_ += static_cast<std::uint64_t>(
        1 + (bdd_getallocnum() / kBucketsPerStep + bdd_getnodenum()) / bdd_varnum());
    const std::uint64_t produced = std::exchange(produced_, nodes_produced());
    sifting_steps_ += produced_ - produced;
    try {
      if (before / kStepsBetweenChecks != sifting_steps_ / kStepsBetweenChecks) check();
    } catch (...) {
      stop_ = std::current_exception();
    }
    return bdd_getnodenum();
  }

  const Context& context_;
  const std::atomic<bool>& cancelled_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_check_ = kStepsBetweenChecks;
  std::uint64_t allowed_ = kNever;
  std::uint64_t operation_start_ = 0;
  int cached_nodes_ = 0;  ///< The size of the table for which the caches were made.
  int sift_at_ = std::numeric_limits<int>::max();
  std::uint64_t sift_after_ = kNever;  ///< In steps, where `sift_at_` is in nodes.
  std::uint64_t sifting_steps_ = 0;    ///< What the last sifting cost; no part of `steps_`.
  std::uint64_t produced_ = 0;
  std::uint64_t patience_ = 1;
  bool wants_room_ = false;
  bool wants_sifting_ = false;
  bool is_sifting_ = false;
  std::exception_ptr stop_;
};

}  // namespace

void begin_operation() { active->begin_operation(); }
void prepare_to_start_anew() { active->prepare_to_start_anew(); }

void run_manager(std::size_t variables, const Context& context, const std::atomic<bool>& cancelled,
                 const std::function<void(Session&)>& work) {
  Manager manager(variables, context, cancelled);
  work(manager);
}

}  // namespace shieldsynth::bdd

/// BuDDy calls its hooks only when its table is full, which may be minutes apart. But each step of
/// its recursions calls this function through the dynamic linker, so we stand in front of it.
extern "C" [[gnu::visibility("default")]] int bdd_makenode(unsigned level, int low, int high) {
  static const auto original =
      reinterpret_cast<int (*)(unsigned, int, int)>(dlsym(RTLD_NEXT, "bdd_makenode"));
  if (shieldsynth::bdd::active != nullptr) shieldsynth::bdd::active->step();
  return original(level, low, high);
}
