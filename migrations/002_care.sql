-- Stays, and the logs of alarms and of what people did.

CREATE TABLE stays (
  id           text PRIMARY KEY,
  bed          text NOT NULL,
  patient_id   text,  -- This and the name are null while nobody is admitted.
  patient_name text,
  start        timestamptz NOT NULL,  -- -infinity for a bed's first stay.
  finish       timestamptz NOT NULL   -- infinity for the current one.
);
CREATE INDEX ON stays (bed, start);
CREATE INDEX ON stays (patient_id);

-- Writers take turns, so positions become visible in order. `event` is the whole Alarm of
-- alarm.proto; the other columns repeat parts of it for searching.
CREATE TABLE alarm_events (
  position        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id              text        NOT NULL,
  revision        integer     NOT NULL,
  bed             text        NOT NULL,  -- Empty for a fault of the whole system.
  kind            text        NOT NULL,
  state           text        NOT NULL,
  priority        text        NOT NULL,
  onset           timestamptz NOT NULL,
  time            timestamptz NOT NULL,
  acknowledged_by text        NOT NULL,
  from_backlog    boolean     NOT NULL,
  event           bytea       NOT NULL,
  -- Two processors that cannot see each other may each take an alarm a different next step.
  UNIQUE (id, revision, state)
);
CREATE INDEX ON alarm_events (bed, onset);

CREATE TABLE audit_log (
  position  bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id        text        NOT NULL UNIQUE,
  time      timestamptz NOT NULL,
  actor     text        NOT NULL,
  bed       text        NOT NULL,  -- Empty for an action on the whole system.
  action    text        NOT NULL,
  subject   text        NOT NULL,
  old_value text        NOT NULL,
  new_value text        NOT NULL
);
CREATE INDEX ON audit_log (bed, time);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON alarm_events
  EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_log
  EXECUTE FUNCTION refuse_change();
