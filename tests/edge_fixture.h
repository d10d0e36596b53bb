#ifndef OXIWARD_TESTS_EDGE_FIXTURE_H_
#define OXIWARD_TESTS_EDGE_FIXTURE_H_

#include <cmath>
#include <string>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <gmock/gmock.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "tests/support/network.h"
#include "tests/support/proxy.h"
#include "tests/support/ward.h"

namespace oxiward::test {

// One bed, whose edge reaches a real processor over a link that can be broken.
class EdgeTest : public ::testing::Test {
 protected:
  static constexpr char kBed[] = "icu/1";

  // Every edge of a test has the same state folder, metrics address and alarm command.
  Arguments EdgeCommand(const Arguments& more) {
    Arguments command = {Program("oxiward-edge"), "--insecure"};
    for (const auto& [flag, value] : std::map<std::string, std::string>{
             {"--bed", kBed},
             {"--processor", link_.address()},
             {"--state-dir", state_},
             {"--metrics", metrics_},
             {"--alarm-command", "echo $OXIWARD_ALARM_KIND $OXIWARD_ALARM_STATE >>" + signals_}}) {
      if (std::find(more.begin(), more.end(), flag) != more.end()) continue;
      command.insert(command.end(), {flag, value});
    }
    command.insert(command.end(), more.begin(), more.end());
    return command;
  }

  // Not a number while the edge does not answer.
  double Metric(const std::string& name) const {
    double value = NAN;
    for (absl::string_view line : absl::StrSplit(HttpGet(metrics_, "/metrics").body, '\n')) {
      if (absl::ConsumePrefix(&line, "oxiward_edge_" + name + " ")) {
        EXPECT_TRUE(absl::SimpleAtod(line, &value));
      }
    }
    return value;
  }

  double Lost(const std::string& reason) const {
    return Metric("lost_seconds_total{reason=\"" + reason + "\"}");
  }

  bool LinkIsUp() const { return Metric("link_up") == 1; }

  // Whether the alarm command has been run for this, such as "link_lost raised".
  bool Signalled(const std::string& line) const {
    return runtime::ReadFile(signals_).value_or("").find(line + "\n") != std::string::npos;
  }

  // How many stored seconds meet an SQL condition.
  int64_t Stored(const std::string& condition = "true") {
    return ward_.database().Count("SELECT count(*) FROM trend_seconds WHERE " + condition);
  }

  // From the first stored second to the last, inclusive.
  int64_t StoredSpanS() {
    return ward_.database().Count(
        "SELECT extract(epoch FROM max(time) - min(time))::bigint + 1 FROM trend_seconds");
  }

  Ward ward_;
  Proxy link_{ward_.processor().address};
  const std::string state_ = ward_.folder() / "edge";
  const std::string signals_ = ward_.folder() / "signals";
  const std::string metrics_ = FreeAddress();
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_EDGE_FIXTURE_H_
