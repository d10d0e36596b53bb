#include "services/processor/beds/tenancy.h"

#include <algorithm>

#include <absl/strings/str_cat.h>

#include "libs/wire/time.h"

namespace oxiward::processor {
namespace {

constexpr int kRememberedEdges = 8;

// Live signal is never this late, so a greater lag is an error of the clock that dated the stream.
constexpr int64_t kLeastLagS = 60;

bool IsSensor(v1::Source source) { return source == v1::SOURCE_SENSOR; }

bool WasDisplaced(const stored::Watch& watch, const std::string& edge_id) {
  const auto& displaced = watch.displaced_edge_ids();
  return std::find(displaced.begin(), displaced.end(), edge_id) != displaced.end();
}

}  // namespace

Arrival JudgeArrival(const stored::Watch& watch, const std::string& edge_id) {
  if (!watch.connected() || watch.edge_id() == edge_id) return Arrival::kWelcome;
  return WasDisplaced(watch, edge_id) ? Arrival::kStillDisplaced : Arrival::kDisplaces;
}

absl::Status TwoEdgesError(const std::string& bed) {
  return absl::AlreadyExistsError(
      absl::StrCat("another edge is streaming as ", bed, "; give one of the two another --bed"));
}

absl::Time OriginFor(const v1::Hello& hello, const stored::BedState& bed, absl::Time now) {
  if (hello.has_origin()) return wire::FromProto(hello.origin());
  const stored::Watch& watch = bed.watch();
  const absl::Duration age = wire::FromProto(hello.age());
  absl::Time origin = now - age;
  if (hello.purpose() == v1::Hello::LIVE) {
    // Labels that a simulation has run ahead to must not push a real patient's into the future.
    const bool follows = !IsSensor(hello.source()) || IsSensor(watch.source());
    const absl::Time used = absl::FromUnixSeconds(follows ? watch.last_second() : 0);
    // One edge's streams come one after another. Another edge's may have begun meanwhile.
    const bool in_turn = !IsSensor(hello.source()) || hello.edge_id() == watch.edge_id();
    const absl::Time stay_start = wire::FromProto(bed.care().stay().start()) - absl::Seconds(1);
    origin = std::max({origin, in_turn ? used : used - age, stay_start - age});
  }
  return absl::FromUnixSeconds(absl::ToUnixSeconds(origin));
}

bool Resumes(const v1::Hello& hello, const stored::Watch& watch) {
  return hello.has_origin() && hello.stream_id() == watch.stream_id() &&
         hello.edge_id() == watch.edge_id();
}

void Seat(const v1::Hello& hello, Arrival arrival, absl::Time now, stored::Watch& watch) {
  if (arrival == Arrival::kDisplaces) {
    watch.add_displaced_edge_ids(watch.edge_id());
    KeepLatest(kRememberedEdges, *watch.mutable_displaced_edge_ids());
  } else if (watch.edge_id() != hello.edge_id()) {
    // An edge that took the bed and then sent nothing must not take it again.
    const bool returns = WasDisplaced(watch, hello.edge_id());
    watch.clear_displaced_edge_ids();
    if (returns) watch.add_displaced_edge_ids(watch.edge_id());
  }
  if (!Resumes(hello, watch)) watch.clear_label_lag_s();
  if (IsSensor(hello.source()) && !IsSensor(watch.source())) {
    watch.clear_last_second();
    watch.clear_tenures();
  }
  watch.set_claim(std::max(watch.claim() + 1, absl::ToUnixMicros(now)));
  watch.set_connected(true);
  watch.set_edge_id(hello.edge_id());
  watch.set_stream_id(hello.stream_id());
  watch.set_source(hello.source());
}

void NoteLiveSecond(int64_t second, stored::Watch& watch) {
  auto& tenures = *watch.mutable_tenures();
  if (tenures.empty() || tenures.rbegin()->edge_id() != watch.edge_id()) {
    stored::Tenure& tenure = *tenures.Add();
    tenure.set_edge_id(watch.edge_id());
    tenure.set_first_second(second);
    KeepLatest(kRememberedEdges, tenures);
  }
  tenures.rbegin()->set_last_second(second);
  watch.set_last_second(std::max(watch.last_second(), second));
}

bool NoteLag(int64_t second, absl::Time now, stored::Watch& watch) {
  const int64_t behind_s = absl::ToUnixSeconds(now) - second;
  const int64_t lag_s = behind_s < kLeastLagS ? 0 : behind_s;
  // Readings come a second or so unevenly.
  if (std::abs(lag_s - watch.label_lag_s()) <= 2) return false;
  watch.set_label_lag_s(lag_s);
  return true;
}

int64_t LastLiveSecond(const stored::Watch& watch) {
  const auto& tenures = watch.tenures();
  const bool own = !tenures.empty() && tenures.rbegin()->edge_id() == watch.edge_id();
  return own ? tenures.rbegin()->last_second() : 0;
}

bool HeldByAnother(const stored::Watch& watch, const std::string& edge_id, int64_t second) {
  const auto& tenures = watch.tenures();
  return std::any_of(tenures.begin(), tenures.end(), [&](const stored::Tenure& tenure) {
    const bool lasts =
        watch.connected() && &tenure == &*tenures.rbegin() && tenure.edge_id() == watch.edge_id();
    return tenure.edge_id() != edge_id && second >= tenure.first_second() &&
           (lasts || second <= tenure.last_second());
  });
}

absl::Time PresentOf(const stored::BedState& bed, absl::Time now) {
  return std::max({now - absl::Seconds(bed.watch().label_lag_s()),
                   absl::FromUnixSeconds(bed.watch().last_second()),
                   wire::FromProto(bed.care().stay().start())});
}

}  // namespace oxiward::processor
