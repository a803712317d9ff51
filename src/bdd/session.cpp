// The life of BuDDy's manager: its turns, its stack, its growth, and how an operation is stopped.

#include <dlfcn.h>
#include <fmt/format.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <exception>
#include <future>
#include <limits>
#include <mutex>
#include <new>
#include <thread>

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
constexpr int kNodesPerCacheEntry = 4;
constexpr int kMostCacheEntries = 1 << 20;
constexpr std::uint64_t kBytesPerNode = 20 + 6 * 24 / kNodesPerCacheEntry;
/// BuDDy prepares a sifting in time cubic in the variables, and cannot be stopped meanwhile.
constexpr int kMostSiftedVariables = 1000;
constexpr int kMostSiftedNodes = 1 << 20;
constexpr int kFirstSiftedNodes = 1 << 13;
constexpr std::size_t kMostVariablesOnCallersStack = 1000;
constexpr std::size_t kStackBytesPerVariable = 1024;
constexpr std::size_t kMostVariables = (1U << 21U) - 1;
constexpr auto kPollTime = std::chrono::milliseconds(2);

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

  void allow_sifting(const std::vector<unsigned>& blocks) override {
    int end = bdd_varnum();
    if (end > kMostSiftedVariables) return;
    for (std::size_t block = blocks.size(); end > 0;) {
      const int first = end - (block > 0 ? static_cast<int>(blocks[--block]) : 1);
      bdd_intaddvarblock(first, end - 1, BDD_REORDER_FIXED);
      end = first;
    }
    sift_at_ = kFirstSiftedNodes;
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
    const auto entries = static_cast<std::uint64_t>(cached_nodes_ / kNodesPerCacheEntry);
    if (entries < kMostCacheEntries && steps_ - operation_start_ > 16 * entries) {
      wants_room_ = true;
      throw StartAnew{};
    }
  }

  void begin_operation() {
    if (cached_nodes_ != bdd_getallocnum()) fit_caches();
    if (++steps_ >= next_check_) check();
    operation_start_ = steps_;
  }

  void prepare_to_start_anew() {
    bddrefstacktop = bddrefstack;
    if (std::exchange(wants_room_, false) && cached_nodes_ == bdd_getallocnum()) {
      context_.reserve(kBytesPerNode * static_cast<std::uint64_t>(cached_nodes_));
      bdd_noderesize(1);
    }
    if (std::exchange(wants_sifting_, false)) sift();
  }

 private:
  [[noreturn]] static void on_error(int code) {
    if (code == BDD_MEMORY) throw std::bad_alloc();
    throw Error(Status::internal, fmt::format("BuDDy reports: {}", bdd_errstring(code)));
  }

  void check() {
    next_check_ = steps_ + kStepsBetweenChecks;
    if (cancelled_) throw Error(Status::limit, "the run was stopped");
    context_.check();
    if (steps_ > allowed_) throw TooLarge("the decision diagrams took more effort than allowed");
  }

  void fit_caches() {
    cached_nodes_ = bdd_getallocnum();
    bdd_setcacheratio(std::max(kNodesPerCacheEntry, cached_nodes_ / kMostCacheEntries));
  }

  void after_collection(const bddGbcStat& table) {
    if (is_sifting_) return;
    check();
    const int live = table.nodes - table.freenodes;
    if (live >= sift_at_ && live <= kMostSiftedNodes) {
      sift_at_ = live;
      wants_sifting_ = true;
      throw StartAnew{};
    }
    if (std::int64_t{table.freenodes} * 100 / table.nodes > kLeastFreePercent) return;
    const auto nodes = static_cast<std::size_t>(table.nodes);
    if (nodes + nodes / 100 < kMaxNodes) {
      bdd_setmaxincrease(static_cast<int>(kMaxNodes - nodes));
      context_.reserve(kBytesPerNode * nodes);
    } else if (table.freenodes < table.nodes / 8) {
      throw TooLarge(fmt::format("the decision diagrams need more than {} nodes", kMaxNodes));
    } else {
      bdd_setmaxincrease(0);
    }
  }

  void sift() {
    is_sifting_ = true;
    const double t0 = double(clock()); const auto s0 = steps_; // DBG
    bdd_reorder(BDD_REORDER_SIFT);
    is_sifting_ = false;
    // The less it gained, the longer until the next.
    constexpr int kGoodGainPercent = 25;
    const int live = bdd_getnodenum();
    sift_at_ = bdd_reorder_gain() >= kGoodGainPercent ? std::max(2 * live, sift_at_ + sift_at_ / 4)
                                                      : 4 * sift_at_;
    if (getenv("DBG")) printf("\n  sift vars %d table %d gain %d live %d took %.2f at %.2f steps %.1fM+%.1fM", bdd_varnum(), bdd_getallocnum(), bdd_reorder_gain(), live, (double(clock())-t0)/1e6, t0/1e6, double(s0)/1e6, double(steps_-s0)/1e6); // DBG
    if (stop_) std::rethrow_exception(std::exchange(stop_, nullptr));
  }

  /// Nothing may be thrown through a sifting. A size below 0 makes it leave each block in place.
  int size_while_sifting() noexcept {
    constexpr int kGiveUp = -100;
    if (stop_) return kGiveUp;
    try {
      steps_ += static_cast<std::uint64_t>(1 + bdd_getallocnum() / bdd_varnum() / 8);
      if (steps_ >= next_check_) check();
    } catch (...) {
      stop_ = std::current_exception();
    }
    return bdd_getnodenum();
  }

  const Context& context_;
  const std::atomic<bool>& cancelled_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_check_ = kStepsBetweenChecks;
  std::uint64_t allowed_ = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t operation_start_ = 0;
  int cached_nodes_ = 0;  ///< The size of the table for which the caches were made.
  int sift_at_ = std::numeric_limits<int>::max();
  bool wants_room_ = false;
  bool wants_sifting_ = false;
  bool is_sifting_ = false;
  std::exception_ptr stop_;
};

/// The calling thread goes on checking the limits, since it alone reports progress.
void run_on_deep_stack(std::size_t bytes, const Context& context, std::atomic<bool>& cancelled,
                       const std::function<void()>& work) {
  std::packaged_task<void()> task(work);
  std::future<void> done = task.get_future();
  const auto start = [](void* argument) -> void* {
    (*static_cast<std::packaged_task<void()>*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (failure != 0) context.refuse("no thread could be started for the decision diagrams");
  try {
    while (done.wait_for(kPollTime) != std::future_status::ready) context.check();
  } catch (...) {
    cancelled = true;
    pthread_join(thread, nullptr);
    throw;
  }
  pthread_join(thread, nullptr);
  done.get();
}

}  // namespace

void begin_operation() { active->begin_operation(); }
void prepare_to_start_anew() { active->prepare_to_start_anew(); }

void run(std::size_t variables, const Context& context, const std::function<void(Session&)>& work) {
  if (variables > kMostVariables) {
    throw TooLarge(fmt::format("the decision diagrams need {} variables, and at most {} fit",
                               variables, kMostVariables));
  }
  static std::mutex turn;
  std::unique_lock lock(turn, std::defer_lock);
  while (!lock.try_lock()) {
    context.check();
    std::this_thread::sleep_for(kPollTime);
  }
  std::atomic<bool> cancelled = false;
  const auto session = [&] {
    Manager manager(variables, context, cancelled);
    work(manager);
  };
  if (variables <= kMostVariablesOnCallersStack) {
    session();
  } else {
    constexpr std::size_t kBaseBytes = 8U << 20U;
    run_on_deep_stack(kBaseBytes + kStackBytesPerVariable * variables, context, cancelled, session);
  }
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
