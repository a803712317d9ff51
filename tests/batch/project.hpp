// A folder of specifications and a manifest, on which a test runs batches.
#pragma once

#include <map>
#include <string>

#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/samples.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

/// A ring of waypoints with the zone `roz`.
inline std::string ring_map(int waypoints) {
  const std::string last = std::to_string(waypoints);
  std::string text = "map site {\n waypoints 1.." + last + "\n zone roz = 2\n 1 -- " + last + "\n";
  for (int at = 1; at < waypoints; ++at) {
    text += " " + std::to_string(at) + " -- " + std::to_string(at + 1) + "\n";
  }
  return text + "}\noutput loc : site from 1\n";
}

class Project : public Scratch {
 public:
  /// Has the rules of `support/samples.hpp`, `roz.txt`, and `maps/ring4.txt` to `maps/ring8.txt`.
  Project() {
    write("good.txt", kDeadlineRules);
    write("impossible.txt", kImpossibleRules);
    write("malformed.txt", kMalformedRules);
    write("huge.txt", kHugeRules);
    write("roz.txt", "rule leave: never throughout[1] loc in roz\n");
    for (int size = 4; size <= 8; ++size) {
      write("maps/ring" + std::to_string(size) + ".txt", ring_map(size));
    }
    set_jobs(R"({"name": "{each}", "each": "maps/*.txt", "specs": ["roz.txt"]})");
  }

  void set_jobs(const std::string& jobs) const {
    write("jobs.json", R"({"schema": 1, "jobs": [)" + jobs + "]}");
  }

  Outcome batch(std::vector<std::string> options = {}, const std::string& folder = "out") const {
    options.insert(options.begin(), {"batch", "jobs.json", "--out-dir", folder});
    return shieldsynth(options);
  }

  [[nodiscard]] nlohmann::json json(const std::string& name) const {
    return nlohmann::json::parse(read(name));
  }

  /// Every file under the folder, less the times.
  [[nodiscard]] std::map<std::string, std::string> results(const std::string& folder) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path(folder))) {
      const std::filesystem::path name = entry.path().lexically_relative(path(folder));
      if (entry.is_directory() || name == "shards.json") continue;
      files[name] = name.stem() == "shield" ? read_file(entry) : "";
      if (name.filename() != "report.json" && name != "summary.json") continue;
      nlohmann::json content = nlohmann::json::parse(read_file(entry));
      content.erase("seconds");
      for (auto& job : content["jobs"]) job.erase("seconds");
      files[name] = content.dump();
    }
    return files;
  }
};

}  // namespace shieldsynth::test
