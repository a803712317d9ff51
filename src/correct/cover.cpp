// Products are grown as a rule learner grows rules: around one point that is still to be covered,
// take the literal that keeps most of the ones and shuts out most of the zeros, until no zero is
// left. Unlike a recursion along the diagram, this pays no heed to the order of the variables, and
// finds the few conditions that matter among many that merely go along with them.
#include "cover.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "shieldsynth/diagrams/dont_cares.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth::correcting {
namespace {

using Product = Cover::Product;
using Products = std::vector<Product>;

constexpr std::size_t kMostProducts = 12;

/// The share of all points that a function holds on, within a product.
class Shares {
 public:
  Shares(Functions& functions, Node root) : functions_(functions) {
    ir::TableOfDiagram made = ir::table_of_diagram(functions.store, root);
    table_ = std::move(made.table);
    variables_ = std::move(made.reads);
    fixed_.assign(variables_.size(), 0.5);
    up_.resize(table_.branches.size());
  }

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }

  double within(const Product& product) {
    functions_.spend(1 + up_.size() / kBranchesPerStep);
    std::ranges::fill(fixed_, 0.5);
    for (const std::uint32_t literal : product) {
      if (const auto read = read_of(literal)) fixed_[*read] = literal % 2;
    }
    for (std::size_t i = 0; i < up_.size(); ++i) {
      const ir::Table::Branch& branch = table_.branches[i];
      up_[i] = fixed_[branch.read] * up(branch.high) + (1 - fixed_[branch.read]) * up(branch.low);
    }
    return up(table_.root);
  }

  /// The shares within the product and one more literal, for each of `literals`.
  std::vector<double> with_each(const Product& product, const Product& literals) {
    const double whole = within(product);
    std::vector<double> down(up_.size());
    std::vector<double> slope(variables_.size());
    if (!is_leaf(table_.root)) down[table_.root] = 1;
    for (std::size_t i = up_.size(); i-- > 0;) {
      const ir::Table::Branch& branch = table_.branches[i];
      slope[branch.read] += down[i] * (up(branch.high) - up(branch.low)) / 2;
      if (!is_leaf(branch.high)) down[branch.high] += down[i] * fixed_[branch.read];
      if (!is_leaf(branch.low)) down[branch.low] += down[i] * (1 - fixed_[branch.read]);
    }
    std::vector<double> shares;
    for (const std::uint32_t literal : literals) {
      const auto read = read_of(literal);
      const double change = read ? slope[*read] : 0;
      shares.push_back(std::max(0.0, whole + (literal % 2 != 0 ? change : -change)));
    }
    return shares;
  }

  /// The literals of a path to 1 that keeps to the larger side.
  Product heavy_path() {
    within({});
    Product path;
    for (Node node = table_.root; !is_leaf(node);) {
      const ir::Table::Branch& branch = table_.branches[node];
      const bool high = up(branch.high) > up(branch.low);
      path.push_back(2 * variables_[branch.read] + (high ? 1 : 0));
      node = high ? branch.high : branch.low;
    }
    return path;
  }

 private:
  /// A pass over an array is that much quicker than an operation on diagrams.
  static constexpr std::size_t kBranchesPerStep = 16;

  [[nodiscard]] double up(Node node) const { return is_leaf(node) ? leaf_value(node) : up_[node]; }
  [[nodiscard]] std::optional<std::size_t> read_of(std::uint32_t literal) const {
    const auto found = std::ranges::lower_bound(variables_, literal / 2);
    if (found == variables_.end() || *found != literal / 2) return std::nullopt;
    return found - variables_.begin();
  }

  Functions& functions_;
  ir::Table table_;
  std::vector<Variable> variables_;
  std::vector<double> fixed_;  ///< By read: the chance that it is 1.
  std::vector<double> up_;
};

Node function_of(Functions& functions, const Product& product) {
  Node all = kTrue;
  for (auto literal = product.rbegin(); literal != product.rend(); ++literal) {
    all = functions.both(functions.store.literal(*literal / 2, *literal % 2 != 0), all);
  }
  return all;
}

/// A product that holds on some of `ones` and none of `zeros`, and has no literal to spare.
Product grown(Shares& ones, Shares& zeros) {
  Product unused = ones.heavy_path();
  Product product;
  for (double bad = 0; (bad = zeros.within(product)) > 0;) {
    const double purity = std::log1p(bad / ones.within(product));
    const std::vector<double> kept = ones.with_each(product, unused);
    const std::vector<double> left = zeros.with_each(product, unused);
    const auto gain = [&](std::size_t i) {
      return kept[i] > 0 ? kept[i] * (purity - std::log1p(left[i] / kept[i])) : 0;
    };
    std::size_t best = 0;
    for (std::size_t i = 1; i < unused.size(); ++i) {
      // By a margin, so that rounding decides no tie.
      if (gain(i) > gain(best) + 1e-6 * std::abs(gain(best))) best = i;
    }
    product.push_back(unused[best]);
    unused.erase(unused.begin() + static_cast<std::ptrdiff_t>(best));
  }
  for (const std::uint32_t literal : Product(product)) {
    Product shorter = product;
    std::erase(shorter, literal);
    if (zeros.within(shorter) == 0) product = std::move(shorter);
  }
  std::ranges::sort(product);
  return product;
}

std::optional<Products> products_for(Functions& functions, Node on, Node off, std::size_t most) {
  // With more, a share could be too small for a double, and pass for none.
  constexpr std::size_t kMostVariables = 900;
  Shares zeros(functions, off);
  Products products;
  for (Node rest = on; rest != kFalse;) {
    Shares ones(functions, rest);
    if (products.size() == most ||
        std::max(ones.variables().size(), zeros.variables().size()) > kMostVariables) {
      return std::nullopt;
    }
    products.push_back(grown(ones, zeros));
    rest = functions.without(rest, function_of(functions, products.back()));
  }
  for (const Product& product : Products(products)) {
    Node alone = functions.both(on, function_of(functions, product));
    for (const Product& other : products) {
      if (other != product) alone = functions.without(alone, function_of(functions, other));
    }
    if (alone == kFalse) std::erase(products, product);
  }
  return products;
}

/// The sum, with the commonest literal drawn out again and again.
template <class Value, class Make>
Value factored(Products products, const Make& make) {
  if (products.empty()) return make.truth(false);
  std::map<std::uint32_t, std::size_t> uses;
  for (const Product& product : products) {
    if (product.empty()) return make.truth(true);
    for (const std::uint32_t literal : product) ++uses[literal];
  }
  const std::uint32_t common =
      std::ranges::max_element(uses, {}, [](const auto& entry) { return entry.second; })->first;
  Products with;
  Products rest;
  for (Product& product : products) {
    (std::erase(product, common) != 0 ? with : rest).push_back(std::move(product));
  }
  const Value first = make.literal_and(common, factored<Value>(std::move(with), make));
  return make.either(first, factored<Value>(std::move(rest), make));
}

struct LiteralCounter {
  static std::size_t truth(bool /*value*/) { return 0; }
  static std::size_t literal_and(std::uint32_t /*literal*/, std::size_t rest) { return rest + 1; }
  static std::size_t either(std::size_t a, std::size_t b) { return a + b; }
};

/// Makes the sum, or its denial as a product of sums.
struct WordMaker {
  ir::Builder& builder;
  const std::function<ir::Id(Variable)>& source;
  bool is_denied;

  [[nodiscard]] ir::Id truth(bool value) const { return builder.truth(value != is_denied); }
  [[nodiscard]] ir::Id literal_and(std::uint32_t literal, ir::Id rest) const {
    ir::Id bit = source(literal / 2);
    if ((literal % 2 != 0) == is_denied) bit = builder.invert(bit);
    return is_denied ? builder.either(bit, rest) : builder.both(bit, rest);
  }
  [[nodiscard]] ir::Id either(ir::Id a, ir::Id b) const {
    return is_denied ? builder.both(a, b) : builder.either(a, b);
  }
};

}  // namespace

Cover::Cover(Functions& functions, Node on, Node off) : store_(&functions.store) {
  for (const bool denied : {false, true}) {
    // A sum with more products than the other has literals cannot be the shorter.
    const std::size_t most = products_ ? std::min(cost_, kMostProducts) : kMostProducts;
    auto products = products_for(functions, denied ? off : on, denied ? on : off, most);
    if (!products) continue;
    const auto cost = factored<std::size_t>(*products, LiteralCounter());
    if (products_ && cost >= cost_) continue;
    products_ = std::move(products);
    is_denied_ = denied;
    cost_ = cost;
  }
  if (products_) {
    for (const Product& product : *products_) {
      function_ = functions.either(function_, function_of(functions, product));
    }
    if (is_denied_) function_ = functions.negation(function_);
    return;
  }
  const Node partial =
      functions.apply(store_->new_operation(), on, off, [](Node x, Node y) -> std::optional<Node> {
        if (x == kTrue || y == kTrue) return x == kTrue ? kTrue : kFalse;
        return x == kFalse && y == kFalse ? std::optional(kDontCare) : std::nullopt;
      });
  function_ = DontCareFiller(*store_).fill(partial);
  cost_ = 3 * ir::table_of_diagram(*store_, function_).table.branches.size();
}

ir::Id Cover::word(ir::Builder& builder, const std::function<ir::Id(Variable)>& source) const {
  if (products_) return factored<ir::Id>(*products_, WordMaker{builder, source, is_denied_});
  return ir::add_table(
      builder, *store_, function_, 1,
      "from the rules' conditions and the design's outputs: a bit of the correction", source);
}

}  // namespace shieldsynth::correcting
