#include "services/processor/store/syncer.h"

#include <algorithm>
#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/status.h"
#include "services/processor/store/change_sql.h"
#include "services/processor/store/locks.h"
#include "services/processor/store/migrations.h"

namespace oxiward::processor {
namespace {

constexpr absl::Duration kPushEvery = absl::Milliseconds(200);
constexpr absl::Duration kPullEvery = absl::Seconds(1);
constexpr absl::Duration kSyncTimeout = absl::Seconds(15);
constexpr int kChangesInATurn = 500;

// One statement, so that both tables are read at one moment.
constexpr char kReadShared[] = R"sql(
    SELECT position, NULL, NULL, entry, NULL, version FROM sensor_models WHERE position > $1
    UNION ALL
    SELECT position, bed, owner, watch, care, NULL FROM bed_states WHERE position > $1
    ORDER BY position)sql";

// Empty if the row is damaged.
stored::Change ParseShared(const Row& row) {
  stored::Change change;
  bool whole = false;
  if (row.IsNull(1)) {
    change.mutable_learned_model()->set_version(row.Integer(5));
    whole = change.mutable_learned_model()->mutable_entry()->ParseFromString(row.Bytes(3));
  } else {
    stored::BedState& state = *change.mutable_bed();
    state.set_bed(row.Text(1));
    state.set_owner(row.Text(2));
    whole = state.mutable_watch()->ParseFromString(row.Bytes(3)) &&
            state.mutable_care()->ParseFromString(row.Bytes(4));
  }
  return whole ? change : stored::Change();
}

}  // namespace

Syncer::Syncer(std::string url, std::string processor_name, Journal& journal, Metrics& metrics,
               OnChange on_change)
    : processor_name_(std::move(processor_name)),
      journal_(journal),
      metrics_(metrics),
      on_change_(std::move(on_change)),
      database_(std::move(url)),
      succeeded_at_(runtime::MonotonicNow()),
      task_(kPushEvery, [this] { TakeTurn(); }) {}

Syncer::~Syncer() { database_.Abandon(); }

bool Syncer::in_step() const {
  absl::MutexLock lock(&mutex_);
  return last_turn_.ok() && runtime::MonotonicNow() - succeeded_at_ < kAwayAfter;
}

absl::Status Syncer::health() const {
  absl::MutexLock lock(&mutex_);
  if (runtime::MonotonicNow() - succeeded_at_ < kAwayAfter) return absl::OkStatus();
  return last_turn_.ok() ? absl::UnavailableError("it does not answer") : last_turn_;
}

void Syncer::TakeTurn() {
  const absl::Status status = Sync();
  if (!status.ok()) {
    migrated_ = false;
    position_ = 0;
    pulled_at_ = -absl::InfiniteDuration();
    peers_.clear();
  }
  absl::Status previous;
  {
    absl::MutexLock lock(&mutex_);
    previous = std::exchange(last_turn_, status);
    if (status.ok()) succeeded_at_ = runtime::MonotonicNow();
  }
  if (status != previous) {
    status.ok() ? spdlog::info("in step with the database")
                : spdlog::warn("the database is away: {}", runtime::Message(status));
  }
  first_turn_.Set();
}

absl::Status Syncer::Sync() {
  if (!migrated_) RETURN_IF_ERROR(Migrate(database_, BuiltInMigrations()));
  migrated_ = true;
  // Reading first lets a bed take over another processor's last word before it replaces it.
  if (journal_.unsent_count() > 0 || runtime::MonotonicNow() - pulled_at_ >= kPullEvery) {
    RETURN_IF_ERROR(Pull());
  }
  return Push();
}

absl::Status Syncer::Pull() {
  std::vector<stored::Change> changes;
  std::map<std::string, int64_t> beats;
  int64_t position = 0;
  RETURN_IF_ERROR(database_.Run(kSyncTimeout, [&](Transaction& transaction) {
    const int connection = database_.connection_number();
    if (std::exchange(connection_number_, connection) != connection) position_ = 0;
    position = position_;
    transaction.Execute(
        R"sql(INSERT INTO processors (id, name) VALUES ($1, $2)
              ON CONFLICT (id) DO UPDATE SET name = $2, beats = processors.beats + 1)sql",
        {journal_.processor_id(), processor_name_});
    transaction.Execute("SELECT id, beats FROM processors WHERE id <> $1",
                        {journal_.processor_id()},
                        [&](const Row& row) { beats[row.Text(0)] = row.Integer(1); });
    transaction.Execute(kReadShared, {position_}, [&](const Row& row) {
      position = row.Integer(0);
      changes.push_back(ParseShared(row));
    });
  }));
  position_ = position;
  pulled_at_ = runtime::MonotonicNow();
  for (const stored::Change& change : changes) on_change_(change);
  return AdoptFromTheDead(beats);
}

absl::Status Syncer::AdoptFromTheDead(const std::map<std::string, int64_t>& beats) {
  std::erase_if(peers_, [&](const auto& peer) { return !beats.contains(peer.first); });
  for (const auto& entry : beats) {
    const Peer fresh{entry.second, pulled_at_};
    Peer& peer = peers_.try_emplace(entry.first, fresh).first->second;
    if (peer.beats != fresh.beats) peer = fresh;
    if (pulled_at_ - peer.changed_at < kDeadAfter) continue;
    RETURN_IF_ERROR(database_.Run(kSyncTimeout, [&](Transaction& transaction) {
      Take(Turn::kAppend, transaction);
      transaction.Execute(
          R"sql(WITH dead AS (DELETE FROM processors WHERE id = $1 AND beats = $2 RETURNING *),
                     adopted AS (UPDATE bed_states SET owner = $3, position = DEFAULT
                                 WHERE owner IN (SELECT id FROM dead) RETURNING bed)
                SELECT name, (SELECT count(*) FROM adopted) FROM dead)sql",
          {entry.first, peer.beats, journal_.processor_id()}, [](const Row& row) {
            spdlog::warn("processor {} is silent; adopting {} beds", row.Text(0), row.Integer(1));
          });
    }));
  }
  return absl::OkStatus();
}

absl::Status Syncer::Push() {
  if (journal_.unsent_count() == 0) return absl::OkStatus();
  ASSIGN_OR_RETURN(const Journal::Unsent unsent, journal_.ReadUnsent(kChangesInATurn));
  RETURN_IF_ERROR(Store(unsent.changes));
  if (unsent.changes.size() == kChangesInATurn) task_.Wake();
  journal_.MarkSent(unsent.last_position);
  return absl::OkStatus();
}

absl::Status Syncer::Store(std::span<const stored::Change> changes) {
  absl::Status status = database_.Run(kSyncTimeout, [&](Transaction& transaction) {
    Take(Turn::kAppend, transaction);
    for (const stored::Change& change : changes) StoreChange(change, transaction);
  });
  if (!absl::IsInvalidArgument(status)) return status;
  // One change that the server refuses must not hold up all the later ones.
  if (changes.size() > 1) {
    RETURN_IF_ERROR(Store(changes.first(changes.size() / 2)));
    return Store(changes.subspan(changes.size() / 2));
  }
  spdlog::error("the database refused a journal entry: {}", runtime::Message(status));
  metrics_.CountDropped("refused");
  return absl::OkStatus();
}

}  // namespace oxiward::processor
