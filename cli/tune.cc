// oxiward tune: what a bed's alarms would have been under other settings.

#include <algorithm>
#include <array>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/table.h"
#include "libs/alarms/tuner.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/reading.h"
#include "libs/wire/settings.h"

namespace oxiward::cli {
namespace {

using alarms::Settings;

// More than this is slow over a long trend, and nobody would read it.
constexpr size_t kMostChoices = 100;

struct Knob {
  const char* flag;
  const char* help;
  float Settings::*limit = nullptr;  // One of these two is set.
  int Settings::*count = nullptr;
};

constexpr auto kKnobs = std::to_array<Knob>({
    {"--desaturation", "Desaturation limits to try", &Settings::desaturation_limit_pct},
    {"--spo2-low", "Low SpO2 limits to try", &Settings::spo2_low_limit_pct},
    {"--spo2-high", "High SpO2 limits to try; 0 is off", &Settings::spo2_high_limit_pct},
    {"--pulse-low", "Low pulse limits to try", &Settings::pulse_low_limit_bpm},
    {"--pulse-high", "High pulse limits to try", &Settings::pulse_high_limit_bpm},
    {"--desaturation-delay", "Desaturation delays to try, in seconds", nullptr,
     &Settings::desaturation_delay_s},
    {"--spo2-delay", "SpO2 delays to try, in seconds", nullptr, &Settings::spo2_delay_s},
    {"--pulse-delay", "Pulse delays to try, in seconds", nullptr, &Settings::pulse_delay_s},
    {"--depth-time", "Depths times time to try in place of the SpO2 delay: 10, 25, 50 or 100",
     nullptr, &Settings::depth_time},
    {"--dips-per-hour", "Counts of dips to try; 0 is off", nullptr, &Settings::dips_per_hour},
});

struct TuneOptions {
  PeriodOptions period;
  std::array<std::vector<float>, kKnobs.size()> limits;
  std::array<std::vector<int>, kKnobs.size()> counts;
  bool csv = false;
};

// The flags that would ask for `choice`.
std::string LabelChoice(const Settings& choice, const Settings& current) {
  std::string label;
  for (const Knob& knob : kKnobs) {
    const auto value = [&](const Settings& s) {
      return knob.limit ? s.*knob.limit : s.*knob.count;
    };
    if (value(choice) == value(current)) continue;
    absl::StrAppend(&label, label.empty() ? "" : " ", knob.flag + 2, "=", value(choice));
  }
  return label.empty() ? "current" : label;
}

template <typename T>
absl::Status MultiplyChoices(T Settings::*field, const std::vector<T>& values,
                             std::vector<Settings>& choices) {
  if (values.empty()) return absl::OkStatus();
  if (choices.size() * values.size() > kMostChoices) {
    return absl::InvalidArgumentError(
        absl::StrCat("these values make over ", kMostChoices, " combinations; give fewer"));
  }
  for (Settings choice : std::exchange(choices, {})) {
    for (const T value : values) {
      choice.*field = value;
      choices.push_back(choice);
    }
  }
  return absl::OkStatus();
}

// What wards usually try against too many low SpO2 alarms.
std::vector<Settings> UsualChoices(const Settings& current) {
  std::vector<Settings> choices;
  for (const float lower_by : {0.0F, 3.0F}) {
    Settings choice = current;
    choice.spo2_low_limit_pct =
        std::max(current.spo2_low_limit_pct - lower_by, current.desaturation_limit_pct);
    for (const int depth_time : {0, 25, 50, 100}) {
      choice.depth_time = depth_time;
      choices.push_back(choice);
    }
    choice.depth_time = 0;
    choice.spo2_delay_s = 30;
    choices.push_back(choice);
  }
  return choices;
}

// The current settings, and then each other combination of the options' values.
absl::StatusOr<std::vector<Settings>> ListChoices(const TuneOptions& options,
                                                  const Settings& current) {
  std::vector<Settings> asked = {current};
  bool any = false;
  for (size_t i = 0; i < kKnobs.size(); ++i) {
    any = any || !options.limits[i].empty() || !options.counts[i].empty();
    RETURN_IF_ERROR(MultiplyChoices(kKnobs[i].limit, options.limits[i], asked));
    RETURN_IF_ERROR(MultiplyChoices(kKnobs[i].count, options.counts[i], asked));
  }
  std::vector<Settings> choices = {current};
  for (const Settings& choice : any ? asked : UsualChoices(current)) {
    RETURN_IF_ERROR(runtime::WithContext(LabelChoice(choice, current), alarms::Check(choice)));
    if (std::count(choices.begin(), choices.end(), choice) == 0) choices.push_back(choice);
  }
  return choices;
}

absl::StatusOr<Settings> FetchBedSettings(const client::Station& station, const std::string& id) {
  ASSIGN_OR_RETURN(const v1::ListBedsResponse ward, station.ListBeds({}));
  for (const v1::Bed& bed : ward.beds()) {
    if (bed.id() == id) return wire::Apply(bed.settings());
  }
  return absl::NotFoundError(absl::StrCat("this server has no bed ", runtime::Printable(id),
                                          "; `oxiward beds` lists those that it has"));
}

// Leaves out the kinds that no choice raises, except spo2_low, so that the table is never empty.
void PrintOutcomes(const alarms::Tuner& tuner, const std::vector<Settings>& choices, bool csv) {
  Table table({"kind", "choice", "alarms", "alarm_s", "missed", "median_later_s", "most_later_s"});
  const auto text = [](std::optional<int64_t> s) { return s ? absl::StrCat(*s) : ""; };
  for (const alarms::KindRow& kind : alarms::kKinds) {
    bool shown = kind.kind == alarms::Kind::kSpo2Low;
    for (size_t i = 0; i < choices.size(); ++i) shown |= tuner.Result(i, kind.kind).alarms > 0;
    for (size_t i = 0; shown && i < choices.size(); ++i) {
      const alarms::Tuner::Outcome outcome = tuner.Result(i, kind.kind);
      table.Add({std::string(kind.name), LabelChoice(choices[i], choices[0]), text(outcome.alarms),
                 text(outcome.alarm_s), text(outcome.missed), text(outcome.median_later_s),
                 text(outcome.most_later_s)});
    }
  }
  table.Print(csv);
}

absl::Status Tune(const TuneOptions& options, const client::Station& station) {
  v1::GetTrendsRequest request;
  ASSIGN_OR_RETURN(*request.mutable_period(), ToPeriod(options.period));
  ASSIGN_OR_RETURN(const Settings current, FetchBedSettings(station, options.period.bed));
  ASSIGN_OR_RETURN(const std::vector<Settings> choices, ListChoices(options, current));

  alarms::Tuner tuner(choices);
  // The choices are judged as the trend arrives, which for a long stay takes a while.
  const client::Station unhurried = station.WithTimeout(absl::Minutes(30));
  RETURN_IF_ERROR(unhurried.GetTrends(request, [&](const v1::GetTrendsResponse& response) {
    for (const v1::TrendPoint& point : response.points())
      tuner.Add(wire::FromProto(point.reading()));
    return absl::OkStatus();
  }));
  if (tuner.seconds_with_numbers() == 0) {
    return absl::NotFoundError(
        "no readings are stored for that period; choose another with --stay, --from or --last");
  }
  if (!options.csv) {
    std::cout << options.period.bed << ": "
              << absl::FormatDuration(absl::Seconds(tuner.seconds_with_numbers()))
              << " of readings\n\n";
  }
  PrintOutcomes(tuner, choices, options.csv);
  return absl::OkStatus();
}

}  // namespace

void AddTune(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("tune", "Shows what a bed's alarms would have been under other settings");
  auto& options = command.Make<TuneOptions>();
  AddPeriodFlags(command, &options.period).Required();
  for (size_t i = 0; i < kKnobs.size(); ++i) {
    const Knob& knob = kKnobs[i];
    (knob.limit ? command.Add(knob.flag, &options.limits[i], knob.help)
                : command.Add(knob.flag, &options.counts[i], knob.help))
        .Shows("N[,N]");
  }
  AddCsvFlag(command, &options.csv);
  command.Footer(
      "Every combination of the values is compared with the bed's current settings; with none,\n"
      "some usual ones are. \"missed\" counts the current settings' alarms that a choice does not\n"
      "raise, and \"later\" is for the rest. Nothing on the bed is changed.\n\n"
      "  oxiward tune --bed icu/3 --last 24h --spo2-low 85,88 --spo2-delay 15,30");
  OnRunWithStation(command,
                   [&options](const client::Station& station) { return Tune(options, station); });
}

}  // namespace oxiward::cli
