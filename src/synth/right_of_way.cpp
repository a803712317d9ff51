#include "right_of_way.hpp"

#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "onward_legs.hpp"
#include "own_shield.hpp"

namespace shieldsynth {
namespace {

class Dispatcher {
 public:
  Dispatcher(const Shield& alone, const Context& context)
      : signals_(alone.specification.signals),
        inner_(alone.circuit),
        context_(context),
        builder_(inner_.module),
        own_(inner_, builder_) {
    for (const Signal& signal : signals_) indices_.emplace(signal.name, indices_.size());
    for (const ShieldPart& part : alone.parts) {
      if (has_one_output(part.specification)) sole_.insert(part.specification.signals.back().name);
    }
  }

  void add(const Fleet& fleet) {
    std::vector<Member> members;
    for (const std::string& name : fleet.vehicles) {
      const std::size_t signal = indices_.at(name);
      members.push_back({own_.add(signals_[signal], signal, sole_.contains(name))});
      builder_.named(members.back().passes, name + "_is_right");
    }
    const ir::Id is_right = compare_commands(fleet, members);
    for (Member& one : members) {
      const ir::Id is_unopposed = builder_.both(one.passes, none_of(one.disputes));
      one.keeps = named(builder_.either(is_right, is_unopposed), one, "_left_alone");
      one.holds = named(builder_.select(one.keeps, one.command, one.place), one, "_holds");
    }
    for (Member& one : members) serve(one, members);
  }

  ShieldCircuit finish() && {
    ShieldCircuit circuit = own_.commanded(vehicles_, sent_);
    std::vector<ir::Id> changes;
    for (std::size_t i = circuit.input_count; i < signals_.size(); ++i) {
      const ir::Id given = inner_.module.inputs[i].value;
      changes.push_back(builder_.invert(builder_.equal(circuit.corrected[i], given)));
    }
    circuit.allowed = builder_.both(inner_.allowed, none_of(clashes_));
    circuit.misstep = builder_.any(changes);
    for (Flag& flag : circuit.flags) {
      if (flag.name == kDeviating || flag.name == kRecovering) flag.value = *circuit.misstep;
    }
    circuit.module = std::move(builder_).finish();
    return swept(std::move(circuit));
  }

 private:
  struct Member : OwnShields::Vehicle {
    std::vector<std::size_t> rivals;
    std::vector<ir::Id> disputes;  ///< Its command is a rival's place or command.
    ir::Id keeps{};                ///< Whether its command is sent as it is.
    ir::Id holds{};                ///< The waypoint that it takes up for now.
  };

  ir::Id none_of(const std::vector<ir::Id>& bits) { return builder_.invert(builder_.any(bits)); }
  ir::Id named(ir::Id word, const Member& one, const std::string& suffix) {
    return builder_.named(word, signals_[one.signal].name + suffix);
  }

  /// Whether the joint command is right.
  ir::Id compare_commands(const Fleet& fleet, std::vector<Member>& members) {
    std::vector<ir::Id> clashes;
    for (const auto& [first, second] : fleet.pairs) {
      Member& a = members[first];
      Member& b = members[second];
      const ir::Id meet = builder_.equal(a.command, b.command);
      const ir::Id a_follows = builder_.equal(a.command, b.place);
      const ir::Id b_follows = builder_.equal(b.command, a.place);
      clashes.push_back(builder_.either(meet, builder_.both(a_follows, b_follows)));
      a.rivals.push_back(second);
      b.rivals.push_back(first);
      a.disputes.insert(a.disputes.end(), {meet, a_follows});
      b.disputes.insert(b.disputes.end(), {meet, b_follows});
    }
    clashes_.push_back(builder_.named(builder_.any(clashes), "commands_clash"));
    std::vector demands{builder_.invert(clashes_.back())};
    for (const Member& one : members) demands.push_back(one.passes);
    return builder_.named(builder_.all(demands), "fleet_is_right");
  }

  void serve(Member& one, const std::vector<Member>& members) {
    context_.check();
    const SignalType& type = signals_[one.signal].type;
    const OnwardLegs& legs = legs_.try_emplace(type.map.get(), type, context_).first->second;
    const std::vector<ir::Id> onward = legs.from(builder_, one.place, one.command);
    ir::Id best = one.place;
    for (const ir::Id waypoint : std::vector(onward.rbegin(), onward.rend())) {
      named(waypoint, one, "_onward");
      std::vector<ir::Id> taken;
      taken.reserve(one.rivals.size());
      for (const std::size_t rival : one.rivals)
        taken.push_back(builder_.equal(waypoint, members[rival].holds));
      const ir::Id is_free = named(none_of(taken), one, "_onward_is_free");
      best = builder_.select(builder_.both(is_free, own_.passes(one, waypoint)), waypoint, best);
    }
    one.holds = builder_.select(one.keeps, one.command, best);
    vehicles_.push_back(one);
    sent_.push_back(one.holds);
  }

  const std::vector<Signal>& signals_;
  const ShieldCircuit& inner_;
  const Context& context_;
  ir::Builder builder_;
  OwnShields own_;
  std::map<std::string_view, std::size_t> indices_;
  std::set<std::string_view> sole_;  ///< The outputs that have a part to themselves.
  std::map<const Map*, OnwardLegs> legs_;
  std::vector<OwnShields::Vehicle> vehicles_;
  std::vector<ir::Id> sent_;     ///< By vehicle.
  std::vector<ir::Id> clashes_;  ///< By fleet.
};

}  // namespace

ShieldCircuit with_right_of_way(const Shield& alone, std::span<const Fleet> fleets,
                                const Context& context) {
  Dispatcher dispatcher(alone, context);
  for (const Fleet& fleet : fleets) dispatcher.add(fleet);
  return std::move(dispatcher).finish();
}

}  // namespace shieldsynth
