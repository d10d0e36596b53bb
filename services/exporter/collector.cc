#include "services/exporter/collector.h"

#include <algorithm>

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/wire/time.h"

namespace oxiward::exporter {
namespace {

// A subscription that is only being remade is back within this.
constexpr absl::Duration kUnsubscribedIsFaultAfter = absl::Seconds(5);

}  // namespace

Collector::Collector(const Options& options, const client::Station& station, Outbox& outbox,
                     const Metrics& metrics)
    : metrics_(metrics),
      intake_(options.intake, outbox, metrics),
      log_(station, beds_, intake_, outbox),
      follower_(station, Subscription(options)) {
  if (options.reading_interval == absl::ZeroDuration()) return;
  readings_.emplace(options.reading_interval, [this] {
    storage_.Note(intake_.AddReadings(beds_.Readings(runtime::MonotonicNow())));
  });
}

std::string Collector::Fault() const {
  if (storage_.HasLasted(absl::ZeroDuration())) return "its disk is failing";
  return server_.HasLasted(kUnsubscribedIsFaultAfter) ? "it cannot follow the ward" : "";
}

client::Follower::Options Collector::Subscription(const Options& options) {
  client::Follower::Options subscription;
  for (const std::string& unit : options.intake.units) subscription.request.add_units(unit);
  subscription.on_snapshot = [this](const v1::SubscribeResponse& all) { TakeSnapshot(all); };
  subscription.on_change = [this](const v1::SubscribeResponse& change) {
    beds_.Apply(change, /*snapshot=*/false, runtime::MonotonicNow());
    TakeEvents(change);
  };
  subscription.on_loss = [this](const absl::Status& status) {
    server_.Note(status);
    metrics_.server_up.Set(0);
  };
  return subscription;
}

void Collector::TakeSnapshot(const v1::SubscribeResponse& snapshot) {
  server_.Note(absl::OkStatus());
  beds_.Apply(snapshot, /*snapshot=*/true, runtime::MonotonicNow());
  log_.CatchUp(wire::FromProto(snapshot.time()));
  storage_.Note(intake_.EndVanishedFaults(snapshot));
  TakeEvents(snapshot);
  metrics_.server_up.Set(1);
  const auto simulated =
      std::count_if(snapshot.beds().begin(), snapshot.beds().end(),
                    [](const v1::Bed& bed) { return IsSimulated(bed.source()); });
  spdlog::info("following {} beds, of which {} are replayed or simulated", snapshot.beds_size(),
               simulated);
}

// An event that cannot be queued now comes again from the log.
void Collector::TakeEvents(const v1::SubscribeResponse& response) {
  for (const v1::Alarm& event : response.alarms()) {
    storage_.Note(intake_.AddEvent(event, beds_.SubjectOf(event), Intake::From::kLive));
  }
}

}  // namespace oxiward::exporter
