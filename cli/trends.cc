#include <iostream>

#include <absl/strings/str_format.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "libs/runtime/status.h"
#include "libs/wire/names.h"

namespace oxiward::cli {
namespace {

struct TrendsOptions {
  PeriodOptions period;
  absl::Duration step = absl::Seconds(1);
};

void PrintTrendPoint(const v1::TrendPoint& point, bool stepped) {
  const v1::Reading& reading = point.reading();
  const Numbers numbers = NumbersOf(reading);
  std::cout << absl::StrCat(TimeText(reading.time()), ",", numbers.spo2, ",", numbers.pulse_rate,
                            ",", numbers.perfusion_index, ",", wire::Spell(reading.status()), ",",
                            wire::Spell(reading.reason()), ",", reading.quality());
  if (stepped) {
    const auto cell = [](bool present, float value) {
      return present ? absl::StrFormat(",%.1f", value) : ",";
    };
    std::cout << cell(point.has_highest_spo2(), point.highest_spo2())
              << cell(point.has_highest_pulse_rate(), point.highest_pulse_rate()) << ","
              << point.seconds_with_numbers();
  }
  std::cout << '\n';
}

absl::Status PrintTrends(const TrendsOptions& options, const client::Station& station) {
  if (options.step % absl::Seconds(1) != absl::ZeroDuration()) {
    return absl::InvalidArgumentError("--step must be a whole number of seconds");
  }
  v1::GetTrendsRequest request;
  ASSIGN_OR_RETURN(*request.mutable_period(), ToPeriod(options.period));
  request.set_step_s(absl::ToInt64Seconds(options.step));
  const bool stepped = request.step_s() > 1;

  // The heading waits for the first response, so that a refusal leaves standard output empty.
  bool headed = false;
  const auto print = [&](const v1::GetTrendsResponse& response) {
    if (!std::exchange(headed, true)) {
      std::cout << "time,spo2,pulse_rate,perfusion_index,status,reason,quality"
                << (stepped ? ",highest_spo2,highest_pulse_rate,seconds_with_numbers\n" : "\n");
    }
    for (const v1::TrendPoint& point : response.points()) PrintTrendPoint(point, stepped);
    return absl::OkStatus();
  };
  return station.WithTimeout(kLongRead).GetTrends(request, print);
}

}  // namespace

void AddTrends(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("trends", "Print a bed's stored readings as CSV");
  auto& options = command.Make<TrendsOptions>();
  AddPeriodFlags(command, &options.period).Required();
  command.Add("--step", &options.step, "The time in each row, which keeps its lowest values")
      .Range(1, 86400);
  command.Footer(
      "By default it prints the whole current stay. Time with nothing stored has no row.");
  OnRunWithStation(command,
                   [&options](const auto& station) { return PrintTrends(options, station); });
}

}  // namespace oxiward::cli
