#include <iostream>
#include <map>

#include <absl/strings/str_format.h>
#include <spdlog/spdlog.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/ward_screen.h"
#include "cli/ward_view.h"
#include "libs/client/follower.h"
#include "libs/runtime/clock.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/names.h"

namespace oxiward::cli {
namespace {

struct WatchOptions {
  bool json = false;
  bool table = false;
  std::vector<std::string> units;
  absl::Duration every = absl::Seconds(2);
};

// Its methods run on the follower's thread.
class Watcher {
 public:
  Watcher(const WatchOptions& options, std::string server)
      : options_(options), server_(std::move(server)) {}

  void OnSnapshot(const v1::SubscribeResponse& snapshot) {
    ever_connected_ = true;
    shown_.clear();
    Show(view_.ApplySnapshot(snapshot), snapshot);
    if (!options_.table)
      spdlog::info("Connected to {}, with {} beds", server_, view_.beds().size());
  }

  void OnChange(const v1::SubscribeResponse& change) { Show(view_.ApplyChange(change), change); }

  void OnLoss(const absl::Status& why) {
    // Trying again would not help, and a script would wait for ever.
    if (!ever_connected_ && (absl::IsPermissionDenied(why) || absl::IsUnauthenticated(why) ||
                             absl::IsInvalidArgument(why) || absl::IsUnimplemented(why))) {
      refusal_ = why;
      return runtime::RequestStop();
    }
    view_.LoseLink();
    const std::string trouble = runtime::Printable(runtime::Message(why));
    if (options_.table) {
      screen_.Draw(view_, server_, trouble);
      next_draw_ = absl::ZeroDuration();
    } else {
      spdlog::warn("NOT CONNECTED, so no alarm can be shown; retrying: {}", trouble);
    }
    Flush();
  }

  const absl::Status& refusal() const { return refusal_; }

 private:
  struct Shown {
    v1::ReadingStatus status = v1::READING_STATUS_UNSPECIFIED;
    absl::Duration next;
  };

  void Show(const WardView::News& news, const v1::SubscribeResponse& response) {
    if (options_.table) return DrawIfDue(!news.events.empty());
    if (!options_.json) {
      for (const v1::BedReading& each : response.readings()) PrintReadingIfDue(each.bed());
    }
    for (const v1::Alarm& event : news.events) {
      if (options_.json) {
        std::cout << AlarmJson(event) << '\n';
      } else {
        PrintLine(absl::StrCat("ALARM ", AlarmText(event), "  id ", event.id()));
      }
    }
    for (const v1::Alarm& alarm : news.out_of_sight) {
      spdlog::warn("{} is no longer at this server, so its {} alarm cannot be followed here",
                   runtime::Printable(alarm.bed()), wire::Spell(alarm.kind()));
    }
    Flush();
  }

  void DrawIfDue(bool urgent) {
    if (!urgent && runtime::MonotonicNow() < next_draw_) return;
    screen_.Draw(view_, server_, "");
    next_draw_ = runtime::MonotonicNow() + (screen_.at_terminal() ? kRedrawAfter : options_.every);
    Flush();
  }

  void PrintReadingIfDue(const std::string& id) {
    const auto bed = view_.beds().find(id);
    if (bed == view_.beds().end()) return;
    const v1::Reading& reading = bed->second.reading();
    Shown& shown = shown_[id];
    if (reading.status() == shown.status && runtime::MonotonicNow() < shown.next) return;
    shown = {reading.status(), runtime::MonotonicNow() + options_.every};

    const Numbers numbers = NumbersOf(reading);
    const auto or_dashes = [](const std::string& number) { return number.empty() ? "--" : number; };
    const v1::Source source = bed->second.source();
    const bool real = source == v1::SOURCE_SENSOR || source == v1::SOURCE_UNSPECIFIED;
    PrintLine(absl::StrFormat("%-12s SpO2 %5s  pulse %5s  PI %5s  %s%s", id,
                              or_dashes(numbers.spo2), or_dashes(numbers.pulse_rate),
                              or_dashes(numbers.perfusion_index), StatusText(reading),
                              real ? "" : "  [" + wire::Spell(source) + "]"));
  }

  static void PrintLine(const std::string& text) {
    std::cout << absl::FormatTime("%H:%M:%S  ", absl::Now(), absl::LocalTimeZone())
              << runtime::Printable(text) << '\n';
  }

  // Once nobody reads, as after `watch | head`, there is nothing left to do.
  static void Flush() {
    if (!std::cout.flush()) runtime::RequestStop();
  }

  static constexpr absl::Duration kRedrawAfter = absl::Milliseconds(250);

  const WatchOptions& options_;
  const std::string server_;
  WardView view_;
  WardScreen screen_;
  std::map<std::string, Shown> shown_;
  absl::Duration next_draw_;
  bool ever_connected_ = false;
  absl::Status refusal_;
};

absl::Status Watch(const WatchOptions& options, const client::Station& station) {
  if (options.json && options.table) {
    return absl::InvalidArgumentError("give --json or --table, not both");
  }
  runtime::CatchStopSignals();
  Watcher watcher(options, station.address());
  client::Follower::Options following{
      // A reader that has paused wants every event, however late.
      .most_delay = absl::InfiniteDuration(),
      .on_snapshot = [&watcher](const auto& snapshot) { watcher.OnSnapshot(snapshot); },
      .on_change = [&watcher](const auto& change) { watcher.OnChange(change); },
      .on_loss = [&watcher](const absl::Status& why) { watcher.OnLoss(why); }};
  following.request.mutable_units()->Add(options.units.begin(), options.units.end());
  {
    const client::Follower follower(station, following);
    runtime::WaitForStop();
  }
  return watcher.refusal();
}

}  // namespace

void AddWatch(runtime::Flags& oxiward) {
  runtime::Flags& command = oxiward.Subcommand("watch", "Follow a ward's readings and alarms");
  auto& options = command.Make<WatchOptions>();
  command.Add("--json", &options.json, "Print only alarm events, as a line of JSON each");
  command.Add("--table", &options.table, "Show all beds as a table that is kept up to date");
  AddUnitsFlag(command, &options.units);
  command.Add("--every", &options.every, "How often a bed's reading is printed");
  command.Footer("It reconnects by itself, and runs until Ctrl-C. It makes no sound.");
  OnRunWithStation(command, [&options](const auto& station) { return Watch(options, station); });
}

}  // namespace oxiward::cli
