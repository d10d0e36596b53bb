#include "services/processor/ingest/session.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"
#include "libs/wire/settings.h"
#include "libs/wire/time.h"
#include "services/processor/beds/tenancy.h"
#include "services/processor/ingest/hello.h"
#include "services/processor/store/derived_id.h"

namespace oxiward::processor {
namespace {

// Nobody swaps sensors faster than this many at once, and then one a second.
constexpr int kRecordBurst = 20;
// Clocks may disagree by a time zone's worth. A real sensor's label beyond that is a mistake, which
// would push every later label of the bed after it.
constexpr absl::Duration kMaxLabelLead = absl::Hours(25);

bool SameRecord(const v1::SensorRecord& a, const v1::SensorRecord& b) {
  return a.SerializeAsString() == b.SerializeAsString();
}

}  // namespace

absl::StatusOr<std::unique_ptr<Session>> Session::Open(const v1::Hello& given,
                                                       const IngestTargets& targets) {
  const absl::Time now = targets.around.wall_now();
  ASSIGN_OR_RETURN(v1::Hello hello, CheckHello(given, now));
  const bool live = hello.purpose() == v1::Hello::LIVE;
  absl::StatusOr<std::shared_ptr<Bed>> bed =
      live ? targets.ward.Claim(hello.bed(), hello.edge_id()) : targets.ward.FindOrAdd(hello.bed());
  if (absl::IsAlreadyExists(bed.status())) {
    // The processor that has the bed does not see this edge's tries.
    targets.faults.ReportFor("two-edges-" + DerivedId(hello.bed()),
                             absl::StrCat("Two bedside units claim ", hello.bed(), ". Check both."),
                             absl::Seconds(30));
  }
  if (!absl::IsFailedPrecondition(bed.status())) RETURN_IF_ERROR(bed.status());

  Bed::Lease lease;
  if (live) {
    ASSIGN_OR_RETURN(lease, (*bed)->Connect(hello));
  } else {
    lease.origin = OriginFor(hello, {}, now);
  }
  return std::unique_ptr<Session>(
      new Session(std::move(hello), bed.value_or(nullptr), std::move(lease), targets));
}

Session::Session(v1::Hello hello, std::shared_ptr<Bed> bed, Bed::Lease lease,
                 const IngestTargets& targets)
    : hello_(std::move(hello)),
      targets_(targets),
      bed_(std::move(bed)),
      lease_(std::move(lease)),
      opened_at_(targets.around.monotonic_now()),
      analyzer_(hello_.rate_hz(), lease_.origin),
      batcher_(hello_, lease_.origin, targets.store) {
  const stored::BedState state = targets.ward.StateOf(hello_.bed()).value_or(stored::BedState());
  latest_label_ = PresentOf(state, targets.around.wall_now()) + kMaxLabelLead;
  if (live()) return;
  const alarms::Settings settings =
      wire::Apply(state.care().settings()).value_or(alarms::Settings());
  analyzer_.SetOptions(settings.oximetry);
  tenures_ = state.watch();
  backlog_alarms_ = std::make_unique<BacklogAlarms>(hello_, lease_.origin, settings);
}

absl::Status Session::Handle(const v1::IngestRequest& request) {
  if (request.has_block()) return OnBlock(request.block());
  if (request.has_record()) return OnRecord(request.record());
  return absl::InvalidArgumentError(request.has_hello() ? "a call has only one hello"
                                                        : "a request has no record and no block");
}

absl::Status Session::Check() const {
  return live() && !closed_ ? bed_->Check(lease_) : absl::OkStatus();
}

void Session::Close() {
  if (std::exchange(closed_, true)) return;
  if (live()) {
    bed_->Disconnect(lease_);
  } else {
    std::vector<v1::Alarm> events;
    backlog_alarms_->Finish(events);
    for (const v1::Alarm& event : events) batcher_.AddAlarm(event);
  }
  batcher_.Flush();
}

absl::Status Session::OnRecord(const v1::SensorRecord& record) {
  const absl::Duration elapsed = targets_.around.monotonic_now() - opened_at_;
  if (live() && ++records_taken_ > kRecordBurst + absl::ToInt64Seconds(elapsed)) {
    return absl::ResourceExhaustedError("over one sensor record a second; send it only on a swap");
  }
  if (sent_record_ && SameRecord(*sent_record_, record)) return absl::OkStatus();
  sent_record_ = record;
  return PrepareSensor(/*swapped=*/true);
}

absl::Status Session::PrepareSensor(bool swapped) {
  catalogue_version_ = targets_.catalogue.version();
  const std::optional<v1::SensorModel> entry = targets_.catalogue.Find(sent_record_->model());
  absl::StatusOr<sensor::Prepared> prepared =
      sensor::Prepare(*sent_record_, entry ? &*entry : nullptr);
  if (!prepared.ok()) return RefuseSensor(prepared.status());
  if (!swapped && SameRecord(prepared->record, *analyzer_.record())) return absl::OkStatus();
  if (absl::Status set = analyzer_.SetSensor(*std::move(prepared), swapped); !set.ok()) {
    return RefuseSensor(set);
  }
  batcher_.SetRecord(*analyzer_.record());
  if (live()) bed_->SetSensor(lease_, *analyzer_.record());
  orders_version_ = 0;
  return absl::OkStatus();
}

absl::Status Session::RefuseSensor(const absl::Status& why) {
  if (live()) bed_->OnBadSensor(lease_);
  return runtime::WithContext("sensor record", why);
}

absl::Status Session::FollowChanges() {
  if (live() && options_version_ != bed_->orders_version()) {
    options_version_ = bed_->orders_version();
    ASSIGN_OR_RETURN(const alarms::Settings settings, wire::Apply(bed_->orders().settings()));
    analyzer_.SetOptions(settings.oximetry);
  }
  if (catalogue_version_ == targets_.catalogue.version()) return absl::OkStatus();
  return PrepareSensor(/*swapped=*/false);
}

absl::Status Session::OnBlock(const v1::Block& block) {
  const alarms::Moment received = targets_.around.monotonic_now();
  if (analyzer_.record() == nullptr) {
    return RefuseSensor(absl::InvalidArgumentError("none was sent before the first block"));
  }
  RETURN_IF_ERROR(FollowChanges());
  ASSIGN_OR_RETURN(const Analyzer::Place place, analyzer_.Unpack(block));
  RETURN_IF_ERROR(CheckTime(block, received));
  if (place == Analyzer::Place::kRepeat) return absl::OkStatus();

  const std::span<const oximetry::Reading> readings = analyzer_.Analyze(block.fault());
  targets_.around.metrics.blocks.Increment();
  if (block.warm_up()) {
    live() ? bed_->OnWarmUp(lease_, readings) : StoreBacklogAlarms(readings, /*warm_up=*/true);
    return absl::OkStatus();
  }
  // Alarms first, and storage after.
  if (live()) RETURN_IF_ERROR(bed_->OnBlock(lease_, readings, analyzer_.pleth(), received));
  StoreBlock(block, place, readings);
  return absl::OkStatus();
}

absl::Status Session::CheckTime(const v1::Block& block, alarms::Moment now) {
  if (hello_.source() != v1::SOURCE_SENSOR) return absl::OkStatus();
  const absl::Duration signal_time =
      absl::Seconds(static_cast<double>(analyzer_.samples().end_index()) / hello_.rate_hz());
  if (lease_.origin + signal_time > latest_label_ + (now - opened_at_) * Pace::kMaxSpeed) {
    return absl::InvalidArgumentError(absl::StrCat(
        "block ", block.sequence(), " would be over a day in the future; check its first_index"));
  }
  if (!live()) return absl::OkStatus();
  return pace_.OnBlock(signal_time, block.fault() == v1::REASON_WRONG_RATE, now);
}

void Session::StoreBlock(const v1::Block& block, Analyzer::Place place,
                         std::span<const oximetry::Reading> readings) {
  Metrics& metrics = targets_.around.metrics;
  const oximetry::Samples& samples = analyzer_.samples();
  const auto seconds_of = [&](auto count) { return static_cast<double>(count) / hello_.rate_hz(); };
  batcher_.BeginBlock(block.sequence());
  if (Owns(static_cast<int64_t>(seconds_of(samples.first_index)) + 1)) {
    batcher_.AddSamples(samples);
  } else {
    metrics.CountDropped("other_edge");
  }
  for (const oximetry::Reading& reading : readings) {
    // Blocks that were left out may yet come as backlog, so their seconds are not marked as a gap.
    const bool unknown =
        place == Analyzer::Place::kAfterSkip && reading.status == oximetry::Status::kNoData;
    if (!unknown && Owns(reading.second)) batcher_.AddReading(reading);
  }
  if (place == Analyzer::Place::kNext && analyzer_.gap() > 0) {
    metrics.gap_seconds.Increment(seconds_of(analyzer_.gap()));
  }
  if (!live()) {
    metrics.backlog_seconds.Increment(seconds_of(samples.size()));
    StoreBacklogAlarms(readings, /*warm_up=*/false);
    if (bed_ != nullptr && !readings.empty()) {
      bed_->OnBacklog(absl::ToUnixSeconds(lease_.origin) + readings.back().second);
    }
  }
  batcher_.EndBlock();
}

void Session::StoreBacklogAlarms(std::span<const oximetry::Reading> readings, bool warm_up) {
  std::vector<v1::Alarm> events;
  for (const oximetry::Reading& reading : readings) {
    backlog_alarms_->OnReading(reading, warm_up || !Owns(reading.second), events);
  }
  for (const v1::Alarm& event : events) batcher_.AddAlarm(event);
}

bool Session::Owns(int64_t second) const {
  return live() ||
         !HeldByAnother(tenures_, hello_.edge_id(), absl::ToUnixSeconds(lease_.origin) + second);
}

bool Session::AddNews(v1::IngestResponse& response) {
  if (!std::exchange(welcomed_, true)) {
    *response.mutable_welcome()->mutable_origin() = wire::ToProto(lease_.origin);
  }
  if (has_orders()) {
    orders_version_ = bed_->orders_version();
    *response.mutable_orders() = bed_->orders();
    if (analyzer_.record()) *response.mutable_orders()->mutable_sensor() = *analyzer_.record();
  }
  for (const BlockRange& range : batcher_.receipts().Take()) {
    auto& committed = *response.mutable_committed();
    if (committed.empty() || committed.rbegin()->last_sequence() + 1 != range.first) {
      committed.Add()->set_first_sequence(range.first);
    }
    committed.rbegin()->set_last_sequence(range.last);
  }
  return response.has_welcome() || response.has_orders() || !response.committed().empty();
}

}  // namespace oxiward::processor
