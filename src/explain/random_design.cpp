#include "shieldsynth/explain/random_design.hpp"

#include <algorithm>

#include "part_design.hpp"
#include "part_places.hpp"

namespace shieldsynth {

struct RandomDesign::Part {
  std::vector<std::size_t> places;
  /// The inputs that no earlier part has. A part that has an input also has all the assumptions on
  /// it, so the first one draws for all.
  std::vector<bool> open;
  std::unique_ptr<PartDesign> design;
  Values letter;
};

RandomDesign::RandomDesign(const Shield& shield, double error_rate, std::uint64_t seed,
                           const Context& context)
    : specification_(shield.specification),
      error_rate_(error_rate),
      random_(seed),
      letter_(specification_.signals.size()),
      latches_(specification_.latches.size()) {
  const std::size_t inputs = specification_.input_count();
  if (shield.is_pairwise()) {
    // The vehicles of a fleet must be drawn together.
    whole_ = std::make_unique<ShieldPart>(shield.parts.back());
    whole_->specification = with_latches_as_inputs(specification_);
    whole_->specification.rules.clear();
    Part& all = parts_.emplace_back();
    for (std::size_t i = 0; i < letter_.size() + latches_.size(); ++i) {
      const bool is_latch = i >= inputs && i < inputs + latches_.size();
      all.places.push_back(i < inputs ? i
                           : is_latch ? letter_.size() + i - inputs
                                      : i - latches_.size());
      all.open.push_back(i < inputs);
    }
    all.design = design_on_words(*whole_, context);
    all.letter.resize(all.places.size());
    return;
  }
  std::vector<bool> is_drawn(inputs);
  for (PartPlaces& places : places_of_parts(shield)) {
    const ShieldPart& own = shield.parts[parts_.size()];
    Part part{std::move(places.signals)};
    for (const std::size_t place : part.places) {
      part.open.push_back(place < inputs && !is_drawn[place]);
      if (place < inputs) is_drawn[place] = true;
    }
    part.design = places.model < parts_.size() ? parts_[places.model].design->twin()
                  : own.tables                 ? design_on_automaton(*own.tables)
                                               : design_on_words(own, context);
    part.letter.resize(part.places.size());
    parts_.push_back(std::move(part));
  }
  for (std::size_t input = 0; input < inputs; ++input) {
    if (!is_drawn[input]) unread_.push_back(input);
  }
}

RandomDesign::~RandomDesign() = default;

void RandomDesign::load(Part& part, const Values& letter) const {
  for (std::size_t i = 0; i < part.places.size(); ++i) {
    const std::size_t place = part.places[i];
    part.letter[i] = place < letter.size() ? letter[place] : latches_[place - letter.size()];
  }
}

void RandomDesign::store(const Part& part) {
  for (std::size_t i = 0; i < part.places.size(); ++i) {
    if (part.places[i] < letter_.size()) letter_[part.places[i]] = part.letter[i];
  }
}

const Values& RandomDesign::next() {
  for (const std::size_t input : unread_)
    draw_value(specification_.signals[input].type, letter_[input], random_);
  for (Part& part : parts_) {
    load(part, letter_);
    part.design->draw(part.letter, part.open, random_);
    store(part);
  }
  if (random_fraction(random_) >= error_rate_) return letter_;
  const std::size_t first = parts_.size() > 1 ? random_() % parts_.size() : 0;
  for (std::size_t tried = 0; tried < parts_.size(); ++tried) {
    Part& part = parts_[(first + tried) % parts_.size()];
    if (!part.design->err(part.letter, random_)) continue;
    store(part);
    break;
  }
  return letter_;
}

void RandomDesign::observe(const SimulatedStep& step) {
  for (Part& part : parts_) {
    load(part, step.corrected);
    part.design->advance(part.letter);
  }
  const std::vector<Signal>& signals = specification_.signals;
  for (std::size_t i = 0; i < latches_.size(); ++i) {
    bool is_set = step.flags[i] || step.misstep;
    if (const auto& until = specification_.latches[i].until; until && is_set) {
      const auto input = std::ranges::find(signals, *until, &Signal::name) - signals.begin();
      is_set = step.design[static_cast<std::size_t>(input)].is_zero();
    }
    latches_[i] = is_set ? 1U : 0U;
  }
}

}  // namespace shieldsynth
