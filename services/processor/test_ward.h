#ifndef OXIWARD_SERVICES_PROCESSOR_TEST_WARD_H_
#define OXIWARD_SERVICES_PROCESSOR_TEST_WARD_H_

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "services/processor/ingest/session.h"
#include "tests/support/temp_dir.h"

namespace oxiward::processor {

// A processor's beds with no network and no database, on clocks that the test moves.
struct TestWard final : BatchSink {
  static constexpr int64_t kStartS = 1'800'000'000;

  static v1::Hello Hello(const std::string& edge_id, const std::string& stream_id = "stream") {
    v1::Hello hello;
    hello.set_bed("icu/1");
    hello.set_edge_id(edge_id);
    hello.set_stream_id(stream_id);
    hello.set_rate_hz(62.5);
    hello.set_source(v1::SOURCE_SENSOR);
    return hello;
  }

  bool Submit(SignalBatch batch) override {
    if (!has_room) return false;
    batch.receipts->Expect();
    batch.receipts->Deliver(batch.blocks);
    batches.push_back(std::move(batch));
    return true;
  }

  // Moves both clocks on, a tick a second.
  void Pass(int seconds) {
    for (int i = 0; i < seconds; ++i) {
      now += absl::Seconds(1);
      ward.Tick();
      faults.Tick();
    }
  }

  v1::Bed Shown() const { return feed.FindBed("icu/1").value(); }

  // An empty alarm if the bed has none of the kind.
  v1::Alarm Shown(v1::AlarmKind kind) const {
    const v1::Bed bed = Shown();
    for (const v1::Alarm& alarm : bed.alarms()) {
      if (alarm.kind() == kind) return alarm;
    }
    return {};
  }

  // What would be sent to the database.
  std::vector<stored::Change> Unsent() const {
    journal->WaitUntilWritten(absl::Minutes(1));
    return journal->ReadUnsent(10'000).value().changes;
  }

  test::TempDir folder;
  alarms::Moment now = absl::Hours(1);
  absl::Time wall_at_zero = absl::FromUnixSeconds(kStartS) - now;
  bool has_room = true;
  std::vector<SignalBatch> batches;

  Metrics metrics;
  feed::Feed feed;
  std::unique_ptr<Journal> journal = Journal::Open(folder / "journal", metrics).value();
  Surroundings around{feed,
                      *journal,
                      metrics,
                      "test",
                      [this] { return now; },
                      [this] { return wall_at_zero + now; }};
  Ward ward{around, /*max_beds=*/3};
  Catalogue catalogue{around};
  SystemFaults faults{around};
  IngestTargets targets{around, ward, catalogue, faults, *this};
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_TEST_WARD_H_
