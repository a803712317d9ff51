// Goals as a user meets them: in the language, and in each command.
#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth {
namespace {

const std::string kGate = R"(kind permissive
map line {
  waypoints 0..3
  0 -- 1 -- 2 -- 3
}
input open
output loc : line from 0
rule gate: always rose(loc == 3) -> open
goal far: always eventually loc == 3 patience 2
goal near: always eventually loc == 0 patience 9
)";
const std::string kOpens = "assume opens: always eventually open\n";

class GoalFolder : public test::Scratch {
 public:
  /// Runs a command on a specification, checks the exit code, and gives all that it prints.
  std::string run(const std::string& text, std::vector<std::string> arguments, int code) const {
    write("spec.txt", text);
    arguments.insert(arguments.end(), {"spec.txt", "--report", "report.json"});
    const test::Outcome outcome = shieldsynth(arguments);
    INFO(text << outcome.out << outcome.err);
    CHECK(outcome.code == code);
    return outcome.out + outcome.err;
  }
  [[nodiscard]] nlohmann::json report() const { return nlohmann::json::parse(read("report.json")); }
};

std::string with_replaced(std::string text, const std::string& old, const std::string& fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

}  // namespace

TEST_CASE("a goal in another form, or of another kind, is an error that says what to write") {
  const auto [line, message] = GENERATE(table<std::string, std::string>({
      {"goal g: always eventually b",
       "3:6: error: the goal 'g' needs the permissive kind, and this shield is admissible; add the "
       "line 'kind permissive'"},
      {"goal g: eventually b",
       "3:9: error: a goal is 'always eventually f' or 'always f -> eventually g'"},
      {"goal g: always a -> b", "3:21: error: a goal is 'always eventually f' or"},
      {"assume p: eventually always a", "3:11: error: a promise is 'always eventually f' or"},
      {"goal g: always eventually next b",
       "3:27: error: the conditions of a goal are about one step, and 'next' speaks"},
      {"goal g: always eventually[3] b", "3:16: error: 'eventually' takes no bound"},
      {"goal g: always eventually b patience -1", "error: a bound cannot be negative"},
      {"goal g: always eventually b patience", "error: expected"},
      {"assume p: always eventually a patience 3", "3:31: error: only a 'goal' has a patience"},
      {"rule r: always eventually b",
       "make it a goal, as in 'goal NAME: always f -> eventually g'"},
      {"rule g: always b\ngoal g: always eventually b", "4:6: error: the name 'g' is taken"},
      {"output n : 0..2\ngoal n_valid: always eventually b",
       "4:6: error: the name 'n_valid' is taken"},
  }));
  CHECK_CONTAINS(GoalFolder().run("input a\noutput b\n" + line + "\n", {"check"}, 2), message);
}

TEST_CASE("goal and patience are names wherever a name can stand") {
  CHECK_CONTAINS(GoalFolder().run(R"(kind permissive
clock 10 Hz
input patience
output goal, once[2]
rule goal_follows: always patience ->
  goal
goal patience: always patience -> eventually goal patience 2 s
goal goal: always eventually once[1] patience 3
)",
                                  {"check"}, 0),
                 "Realizable: 1 rule, 2 goals");
}

TEST_CASE("a goal that cannot be met has a conflict and a play that loops") {
  const GoalFolder folder;
  const std::string engine = GENERATE("explicit", "symbolic");
  const std::string said = folder.run(kGate, {"check", "--engine", engine}, 1);
  CHECK_CONTAINS(said, "9:6: error: goal 'far' cannot be met again and again together with gate");
  CHECK_CONTAINS(said, "<- for ever");
  CHECK_CONTAINS(said, "promise on open");
  CHECK(folder.report()["conflict"] == nlohmann::json({"gate", "far"}));
  CHECK_CONTAINS(folder.run(kGate, {"--engine", engine}, 1), "far is not met again");
  CHECK_CONTAINS(folder.run(kGate + kOpens, {"check", "--engine", engine}, 0),
                 "Realizable: 2 rules, 2 goals, 1 promise");
  CHECK(folder.report()["parts"][0]["goals"] == nlohmann::json({"far", "near"}));
}

TEST_CASE("a promise that the outputs can block gets a warning") {
  const std::string text = R"(kind permissive
input ack
output ask, done
assume asked: always !ask -> next !ack
rule honest: always done -> ack
goal finish: always eventually done
)";
  const std::string warning = "warning: some outputs keep the environment from keeping acks";
  CHECK_CONTAINS(GoalFolder().run(text + "assume acks: always eventually ack\n", {}, 0), warning);
  CHECK(GoalFolder().run(kGate + kOpens, {}, 0).find("warning") == std::string::npos);
}

TEST_CASE("simulate names the goal that is overdue, or that an output would give up") {
  const GoalFolder folder;
  const std::string engine = GENERATE("explicit", "symbolic");
  folder.write("run.csv", "open,loc\n0,0\n0,0\n0,0\n0,0\n0,3\n0,0\n1,0\n1,2\n");
  const std::string said =
      folder.run(kGate + kOpens, {"simulate", "--trace", "run.csv", "--engine", engine}, 0);
  CHECK_CONTAINS(said, R"(0,0,0,0,0,
0,0,1,1,1,the goal far is overdue
0,3,2,1,1,"would break loc_connected and gate; the goal far is overdue"
0,0,2,1,1,"would break loc_connected; the goal far is overdue"
1,0,3,1,1,"would break loc_connected; the goal far is overdue"
1,2,2,0,0,
)");
  CHECK_CONTAINS(said, "The goal far waited for at most 6 steps, and was served in 4.");
  CHECK(folder.report()["simulation"]["goals"][1]["longest_wait"] == 5);

  folder.write("run.csv", "open,loc\n0,1\n0,2\n");
  const std::string one_way =
      with_replaced(with_replaced(kGate, "1 -- 2 -- 3", "1 -- 3\n1 -> 2"), "goal near", "#");
  CHECK_CONTAINS(
      folder.run(one_way + kOpens, {"simulate", "--trace", "run.csv", "--engine", engine}, 0),
      "0,2,1,1,1,would make far impossible to meet\n");
}

TEST_CASE("verify proves goals whatever their patience, and refutes with a loop") {
  const GoalFolder folder;
  const std::string file = GENERATE("s.aig", "s.v");
  if (file == "s.v" && !test::need_tool("yosys")) return;
  const std::string patient = with_replaced(kGate, "patience 9", "patience 5000000") + kOpens;
  CHECK_CONTAINS(folder.run(patient, {"--verify", "-o", file}, 0),
                 "Verified by the independent checker");
  CHECK_CONTAINS(folder.run(patient, {"verify", "--shield", file}, 0),
                 "The goals far and near are met again and again, whatever the design does, if the "
                 "environment keeps opens.");

  folder.run(with_replaced(kGate, "goal near", "#") + kOpens, {"-o", file}, 0);
  CHECK_CONTAINS(folder.run(kGate + kOpens, {"verify", "--shield", file}, 1),
                 "Refuted: the goal 'near' is not met again");
  const nlohmann::json refutation = folder.report()["refutation"];
  CHECK(refutation["property"] == "goal");
  CHECK(refutation["loop_from"] <= refutation["steps"]);

  folder.run(with_replaced(kGate, "patience 9", "patience 8") + kOpens, {"-o", file}, 0);
  CHECK_CONTAINS(folder.run(kGate + kOpens, {"verify", "--shield", file}, 1),
                 "not wrong, while no goal is overdue");
  // One that is more patient than it must be still meets the goal.
  CHECK_CONTAINS(folder.run(with_replaced(kGate, "patience 9", "patience 7") + kOpens,
                            {"verify", "--shield", file}, 0),
                 "Proved");
  CHECK_CONTAINS(folder.run(kGate, {"verify", "--shield", file}, 1),
                 "gate and far cannot be guaranteed");
}

TEST_CASE("a goal waits on through a gust, and verify proves such a shield too") {
  const GoalFolder folder;
  const std::string text = with_replaced(kGate, "output loc : line from 0",
                                         "input here : line\noutput loc : line at here") +
                           kOpens;
  folder.write("run.csv",
               "open,here,loc\n1,1,1\n1,1,1\n1,1,1\n1,1,1\n1,0,0\n1,0,0\n1,1,1\n1,2,2\n1,3,3\n");
  CHECK_CONTAINS(folder.run(text, {"simulate", "--trace", "run.csv"}, 0),
                 "The goal far waited for at most 7 steps");
  CHECK_CONTAINS(folder.run(text, {"--verify", "-o", "s.aig"}, 0), "Verified");
  CHECK_CONTAINS(folder.run(text, {"verify", "--shield", "s.aig"}, 0),
                 "far and near are met again and again");
  folder.run(with_replaced(text, "goal near", "#"), {"-o", "s.aig"}, 0);
  CHECK_CONTAINS(folder.run(text, {"verify", "--shield", "s.aig"}, 1),
                 "Refuted: the goal 'near' is not met again");
  CHECK_CONTAINS(folder.run(with_replaced(text, "assume opens", "#"), {}, 1),
                 "gate and far cannot be kept together");
}

TEST_CASE("verify sees a count that never runs out") {
  if (!test::need_tool("yosys")) return;
  const GoalFolder folder;
  const std::string text = "kind permissive\noutput b\ngoal beat: always eventually b patience 5\n";
  const std::string module = R"(module shield(input clk, input rst, input b, output b_safe);
  reg [2:0] beat_waited = 0;
  reg late = 0;
  assign b_safe = b | late;
  always @(posedge clk) begin
    beat_waited <= rst || b_safe ? 0 : beat_waited + (beat_waited != 5);
    late <= !rst && !b_safe && (late || beat_waited == 5);
  end
endmodule
)";
  folder.write("s.v", module);
  CHECK_CONTAINS(folder.run(text, {"verify", "--shield", "s.v"}, 0), "Proved");
  folder.write("s.v", with_replaced(module, "!= 5", "!= 4"));
  CHECK_CONTAINS(folder.run(text, {"verify", "--shield", "s.v"}, 1), "Refuted: the goal 'beat'");
}

TEST_CASE("verify sees a goal that is forgotten while the enable is low") {
  if (!test::need_tool("yosys")) return;
  const GoalFolder folder;
  // With the wide input, the states cannot be listed.
  const std::string wide = GENERATE("", "input w : bits[70]\nrule r: always w == 1 -> b || !b\n");
  const std::string text = "kind permissive\noutput b\ngoal beat: always eventually b\n" + wide;
  const std::string module = R"(module shield(input clk, rst, en, b, output b_safe);
  reg late = 0;
  assign b_safe = b | late;
  always @(posedge clk) late <= !rst && (en ? !b_safe : late);
endmodule
)";
  folder.write("s.v", module);
  CHECK_CONTAINS(folder.run(text, {"verify", "--enable", "--shield", "s.v"}, 0),
                 wide.empty() ? "searched" : "on decision diagrams");
  folder.write("s.v", with_replaced(module, ": late", ": 1'b0"));
  CHECK_CONTAINS(folder.run(text, {"verify", "--enable", "--shield", "s.v"}, 1),
                 "Refuted: the goal 'beat'");
}

TEST_CASE("a goal beside a battery is proved, refuted, and needs a promise") {
  const GoalFolder folder;
  std::string text = "kind permissive\nmap line {\n  waypoints 0..23\n";
  for (int n = 0; n < 23; ++n) {
    text += "  " + std::to_string(n) + " -- " + std::to_string(n + 1) + " length " +
            std::to_string(100 + 70 * (n % 4)) + "\n";
  }
  text += R"(}
input charge : 0..120 from 120
output loc : line from 0
assume drain: always charge >= prev(charge) - prev(1 + leg(loc) / 100)
rule reserve: always charge < 10 -> loc in {0, 12}
)";
  const std::string goal = "goal far: always eventually loc == 23 patience 30\n";
  const std::string promise = "assume full: always eventually charge == 120\n";
  CHECK_CONTAINS(folder.run(text + goal + promise, {"--verify", "-o", "s.aig"}, 0),
                 "Verified by the independent checker (on decision diagrams)");
  CHECK_CONTAINS(folder.run(text + goal, {"verify", "--shield", "s.aig"}, 1),
                 "reserve and far cannot be guaranteed");
  folder.run(text, {"-o", "s.aig"}, 0);
  CHECK_CONTAINS(folder.run(text + goal + promise, {"verify", "--shield", "s.aig"}, 1), "Refuted");
}

TEST_CASE("a conflict of goals that is too wide for a play still has its remedy") {
  const std::string said = GoalFolder().run(
      "kind permissive\ninput w : bits[70]\noutput b\nrule r: always b -> w == 1\n"
      "goal g: always eventually b\n",
      {"check"}, 1);
  CHECK_CONTAINS(said, "could not finish the play");
  CHECK_CONTAINS(said, "promise on w");
}

TEST_CASE("a proof of goals that is too large names them and the largest rules") {
  const GoalFolder folder;
  const std::string rules =
      "kind permissive\ninput a\noutput b\nrule slow: always a -> within[9] b\n";
  std::string goals;
  for (int n = 0; n < 13; ++n) goals += "goal g" + std::to_string(n) + ": always eventually b\n";
  folder.run(rules, {"-o", "s.aig"}, 0);
  const std::string said = folder.run(rules + goals, {"verify", "--shield", "s.aig"}, 3);
  CHECK_CONTAINS(said, "the goals 'g0', 'g1'");
  CHECK_CONTAINS(said, "beside 'slow' (6 bits)");
  CHECK_CONTAINS(said, "fewer goals");
}

TEST_CASE("the patrol of the specs folder is proved, and written in every format") {
  std::vector<std::string> arguments{test::source_path("specs/uav/map15.txt"), "--verify"};
  for (const char* format : {"v", "sv", "vhd", "aig", "h", "py", "html", "hoa", "dot"})
    arguments.insert(arguments.begin(), {"-o", std::string("s.") + format});
  const GoalFolder folder;
  CHECK_CONTAINS(
      folder.run(test::read_file(test::source_path("specs/uav/patrol.txt")), arguments, 0),
      "Verified");
  CHECK_CONTAINS(folder.read("s.h"), "The goals sensor, yard and home are met again and again");
}

}  // namespace shieldsynth
