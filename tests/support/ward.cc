#include "tests/support/ward.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include "tests/support/network.h"

namespace oxiward::test {
namespace {

constexpr char kLinearSensor[] = R"({
  "model": "test-finger",
  "channels": [{"name": "red", "wavelength_nm": 660}, {"name": "ir", "wavelength_nm": 905}],
  "full_scale": 262143,
  "calibration": {"pieces": [{"linear": {"intercept": 110, "slope": -25}}]}
})";

// The blood in the light's path over a beat, from about -0.5 to 0.5: a quick rise and a slow fall.
double PulseShape(double beats) {
  const double angle = 2 * std::numbers::pi * beats;
  return 0.4 * std::sin(angle) + 0.16 * std::sin(2 * angle) + 0.05 * std::sin(3 * angle);
}

std::string RecordingCsv(const std::vector<Ward::Stretch>& stretches) {
  constexpr int kRateHz = 50;
  constexpr double kIrModulation = 0.02;
  std::mt19937 random(1);
  std::uniform_real_distribution noise(0.0, 8.0);
  std::string csv = "time_s,red,ir\n";
  double index = 0;
  double beats = 0;
  for (const Ward::Stretch& stretch : stretches) {
    const double ratio = (110 - stretch.spo2) / 25;
    const double light = stretch.pulse_bpm > 0 ? 1 : 0.0003;
    for (int i = 0; i < stretch.seconds * kRateHz; ++i) {
      beats += stretch.pulse_bpm / 60 / kRateHz;
      const double absorbed = kIrModulation * PulseShape(beats);
      const double red = light * 100'000 * (1 - ratio * absorbed) + noise(random);
      const double ir = light * 130'000 * (1 - absorbed) + noise(random);
      absl::StrAppendFormat(&csv, "%.2f,%.0f,%.0f\n", index++ / kRateHz, red, ir);
    }
  }
  return csv;
}

}  // namespace

Ward::~Ward() {
  while (!processes_.empty()) processes_.pop_back();
}

const Ward::Site& Ward::processor(size_t index) {
  if (!sites_.contains(index)) {
    sites_[index] = {FreeAddress(), FreeAddress(), folder_ / absl::StrCat("processor-", index)};
  }
  return sites_[index];
}

Arguments Ward::Command(Arguments start, const Defaults& defaults, const Arguments& more) {
  const auto given = [&more](const std::string& flag) {
    return std::find(more.begin(), more.end(), flag) != more.end();
  };
  start.insert(start.end(), more.begin(), more.end());
  for (const auto& [flag, value] : defaults) {
    if (!given(flag)) start.insert(start.end(), {flag, value});
  }
  if (!given("--certs")) start.emplace_back("--insecure");
  return start;
}

Process& Ward::Start(Arguments arguments) {
  return *processes_.emplace_back(std::make_unique<Process>(std::move(arguments), options_));
}

Process& Ward::StartProcessor(size_t index, const Arguments& more) {
  const Site& site = processor(index);
  Process& process = Start(Command({Program("oxiward-processor")},
                                   {{"--listen", site.address},
                                    {"--metrics", site.metrics_address},
                                    {"--database", database_.url()},
                                    {"--state-dir", site.state_dir}},
                                   more));
  if (!Eventually([&] { return !process.Running() || Connect(site.address); }) ||
      !process.Running()) {
    throw std::runtime_error("the processor did not start: " + process.err());
  }
  return process;
}

Process& Ward::StartEdge(const std::string& bed, const Arguments& more) {
  return Start(
      Command({Program("oxiward-edge")},
              {{"--bed", bed},
               {"--processor", processor().address},
               {"--state-dir", folder_ / absl::StrReplaceAll("edge/" + bed, {{"/", "+"}})}},
              more));
}

Process& Ward::StartWatch(const Arguments& more) {
  Process& watch = Start(
      Command({Program("oxiward"), "watch", "--json"}, {{"--server", processor().address}}, more));
  if (!watch.WaitForLine({"Connected to"})) {
    throw std::runtime_error("watch did not connect: " + watch.err());
  }
  return watch;
}

Outcome Ward::Cli(const Arguments& arguments) {
  return RunToEnd(Command({Program("oxiward")}, {{"--server", processor().address}}, arguments));
}

Arguments Ward::Replay(const std::vector<Stretch>& stretches, double speed) {
  const std::string stem = absl::StrCat("recording-", ++recordings_);
  return {"--replay", folder_.Write(stem + ".csv", RecordingCsv(stretches)),
          "--sensor", folder_.Write(stem + ".sensor.json", kLinearSensor),
          "--speed",  absl::StrCat(speed)};
}

std::string WaitForAlarm(Process& watch, const std::string& bed, const std::string& kind,
                         const std::string& state, absl::Duration timeout) {
  const auto field = [](const char* name, const std::string& value) {
    return absl::StrFormat(R"("%s":"%s")", name, value);
  };
  const std::optional<std::string> line =
      watch.WaitForLine({field("bed", bed), field("kind", kind), field("state", state)}, timeout);
  if (!line) return "";
  constexpr std::string_view kBeforeId = R"("id":")";
  const size_t start = line->find(kBeforeId) + kBeforeId.size();
  return line->substr(start, line->find('"', start) - start);
}

}  // namespace oxiward::test
