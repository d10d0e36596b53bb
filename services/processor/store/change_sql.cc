#include "services/processor/store/change_sql.h"

#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::processor {
namespace {

Parameter Serialized(const google::protobuf::Message& message) {
  return Parameter::Bytes(message.SerializeAsString());
}

void StoreAlarm(const v1::Alarm& event, Transaction& transaction) {
  transaction.Execute(
      R"sql(INSERT INTO alarm_events (id, revision, bed, kind, state, priority, onset, time,
                                      acknowledged_by, from_backlog, event)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING)sql",
      {event.id(), event.revision(), event.bed(), wire::Spell(event.kind()),
       wire::Spell(event.state()), wire::Spell(event.priority()), wire::FromProto(event.onset()),
       wire::FromProto(event.time()), event.acknowledged_by(), event.from_backlog(),
       Serialized(event)});
}

void StoreStay(const v1::Stay& stay, Transaction& transaction) {
  const auto if_admitted = [&](const std::string& text) {
    return stay.has_patient() ? Parameter(text) : std::nullopt;
  };
  transaction.Execute(
      R"sql(INSERT INTO stays VALUES ($1, $2, $3, $4, $5, $6)
            ON CONFLICT (id) DO UPDATE SET finish = least(stays.finish, excluded.finish))sql",
      {stay.id(), stay.bed(), if_admitted(stay.patient().id()), if_admitted(stay.patient().name()),
       stay.has_start() ? wire::FromProto(stay.start()) : absl::InfinitePast(),
       stay.has_end() ? wire::FromProto(stay.end()) : absl::InfiniteFuture()});
  // Processors that could not see each other may have started stays that overlap. Each must end
  // where the next begins, or one patient's data would show under another.
  transaction.Execute(
      R"sql(UPDATE stays SET finish = next.start
            FROM (SELECT id, lead(start) OVER (ORDER BY start, finish) AS start
                  FROM stays WHERE bed = $1) AS next
            WHERE stays.id = next.id AND stays.finish > next.start)sql",
      {stay.bed()});
}

void StoreBed(const stored::BedState& state, Transaction& transaction) {
  // An equal claim does not take a bed back from a processor that has adopted it.
  transaction.Execute(
      R"sql(INSERT INTO bed_states AS old (bed, owner, claim, watch, care_version, care)
            VALUES ($1, $2, $3, $4, $5, $6)
            ON CONFLICT (bed) DO UPDATE
            SET position = excluded.position, owner = $2, claim = $3, watch = $4
            WHERE $3 > old.claim OR ($3 = old.claim AND $2 = old.owner))sql",
      {state.bed(), state.owner(), state.watch().claim(), Serialized(state.watch()),
       state.care().version(), Serialized(state.care())});
  if (state.care().version() == 0) return;
  StoreStay(state.care().stay(), transaction);  // A restored backup may lack it.
  transaction.Execute(
      R"sql(UPDATE bed_states SET position = DEFAULT, care_version = $2, care = $3
            WHERE bed = $1 AND $2 > care_version)sql",
      {state.bed(), state.care().version(), Serialized(state.care())});
}

void StoreAudit(const stored::Audit& audit, Transaction& transaction) {
  const v1::AuditEntry& entry = audit.entry();
  transaction.Execute(
      R"sql(INSERT INTO audit_log (id, time, actor, bed, action, subject, old_value, new_value)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING)sql",
      {audit.id(), wire::FromProto(entry.time()), entry.actor(), entry.bed(), entry.action(),
       entry.subject(), entry.old_value(), entry.new_value()});
}

void StoreModel(const stored::Model& model, Transaction& transaction) {
  transaction.Execute(
      R"sql(INSERT INTO sensor_models AS old (model, version, entry) VALUES ($1, $2, $3)
            ON CONFLICT (model) DO UPDATE SET position = excluded.position, version = $2, entry = $3
            WHERE $2 > old.version)sql",
      {model.entry().defaults().model(), model.version(), Serialized(model.entry())});
}

}  // namespace

void StoreChange(const stored::Change& change, Transaction& transaction) {
  if (change.has_bed()) StoreBed(change.bed(), transaction);
  if (change.has_alarm()) StoreAlarm(change.alarm(), transaction);
  if (change.has_audit()) StoreAudit(change.audit(), transaction);
  if (change.has_stay()) StoreStay(change.stay(), transaction);
  if (change.has_model()) StoreModel(change.model(), transaction);
}

void StoreBacklogAlarm(v1::Alarm event, Transaction& transaction) {
  // A pipeline that was warmed up differently may find the same alarm a few seconds earlier. A live
  // alarm holds for as long as its bed is offline, and says nothing of that time. The end of an
  // alarm is stored exactly when its start was.
  constexpr char kIsNew[] = R"sql(
      WITH holding AS (
        SELECT kind, onset FROM alarm_events
        WHERE bed = $2 AND kind IN ($3, 'bed_offline') AND NOT from_backlog
          AND onset BETWEEN $4::timestamptz - interval '4 days' AND $4 + interval '3 seconds'
        GROUP BY id, kind, onset HAVING NOT bool_or(state IN ('latched', 'cleared') AND time <= $4))
      SELECT (SELECT id FROM stays WHERE bed = $2 AND start <= $4 AND $4 < finish LIMIT 1)
      WHERE CASE WHEN $5 > 1 THEN EXISTS (SELECT FROM alarm_events WHERE id = $1)
            ELSE NOT EXISTS (
              SELECT FROM holding AS same WHERE kind = $3 AND NOT EXISTS (
                SELECT FROM holding
                WHERE kind = 'bed_offline' AND onset >= same.onset AND onset + interval '3 seconds' < $4))
            END)sql";
  bool is_new = false;
  transaction.Execute(kIsNew,
                      {event.id(), event.bed(), wire::Spell(event.kind()),
                       wire::FromProto(event.onset()), event.revision()},
                      [&](const Row& row) {
                        is_new = true;
                        event.set_stay_id(row.Text(0));
                      });
  if (is_new) StoreAlarm(event, transaction);
}

}  // namespace oxiward::processor
