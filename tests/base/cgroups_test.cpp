#include "shieldsynth/base/cgroups.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {
namespace {

CgroupLimits limits_of(const test::Scratch& scratch, const std::string& membership) {
  return cgroup_limits(scratch.write("cgroup", membership), scratch.path("fs"));
}

}  // namespace

TEST_CASE("a cgroup of version 2 has the tightest limits on its path, which may hold colons") {
  const test::Scratch scratch;
  const std::string group = "pods/x.slice:cri-containerd:ID";
  const std::string membership = "0::/" + group + "\n";
  scratch.write("fs/" + group + "/memory.max", "max\n");
  scratch.write("fs/" + group + "/cpu.max", "max 100000\n");
  scratch.write("fs/ID/memory.max", "1\n");
  CHECK(!limits_of(scratch, membership).bytes);
  CHECK(!limits_of(scratch, membership).processors);

  scratch.write("fs/" + group + "/memory.max", "6000000000\n");
  scratch.write("fs/" + group + "/cpu.max", "250000 100000\n");
  scratch.write("fs/pods/memory.max", "7000000000\n");
  scratch.write("fs/pods/cpu.max", "400000 100000\n");
  CHECK(limits_of(scratch, membership).bytes == 6000000000U);
  CHECK(limits_of(scratch, membership).processors == 3U);

  scratch.write("fs/memory.max", "5000\n");
  scratch.write("fs/pods/cpu.max", "1000 100000\n");
  CHECK(limits_of(scratch, membership).bytes == 5000U);
  CHECK(limits_of(scratch, membership).processors == 1U);
}

TEST_CASE("a cgroup of version 1 has a hierarchy for each list of controllers") {
  const test::Scratch scratch;
  const std::string cpu = GENERATE("fs/cpu,cpuacct", "fs/cpu");
  const std::string membership = "5:memory:/a:b\n4:cpu,cpuacct:/c:d\n1:name=systemd:/\n0::/\n";
  scratch.write("fs/memory/memory.limit_in_bytes", "9223372036854771712\n");
  scratch.write("fs/memory/a:b/memory.limit_in_bytes", "4096\n");
  scratch.write(cpu + "/cpu.cfs_quota_us", "-1\n");
  scratch.write(cpu + "/cpu.cfs_period_us", "100000\n");
  CHECK(limits_of(scratch, membership).bytes == 4096U);
  CHECK(!limits_of(scratch, membership).processors);

  scratch.write(cpu + "/c:d/cpu.cfs_quota_us", "100000\n");
  scratch.write(cpu + "/c:d/cpu.cfs_period_us", "50000\n");
  CHECK(limits_of(scratch, membership).processors == 2U);
  CHECK(!cgroup_limits(scratch.path("absent"), scratch.path("fs")).bytes);
}

}  // namespace shieldsynth
