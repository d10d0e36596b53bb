-- What processors share, so that a bed can move between them. Each reads the rows whose position
-- is past the last that it saw. The bytea columns are messages of
-- services/processor/store/stored.proto.

CREATE SEQUENCE shared_position;

-- A processor counts up its own `beats`. The others watch the count, so no clocks are compared.
CREATE TABLE processors (
  id    text PRIMARY KEY,
  name  text   NOT NULL,
  beats bigint NOT NULL DEFAULT 0
);

-- `watch` belongs to the processor with the greatest claim, and `care` to the latest edit.
CREATE TABLE bed_states (
  bed          text PRIMARY KEY,
  position     bigint NOT NULL DEFAULT nextval('shared_position'),
  owner        text   NOT NULL,
  claim        bigint NOT NULL,
  watch        bytea  NOT NULL,
  care_version bigint NOT NULL,
  care         bytea  NOT NULL
);
CREATE INDEX ON bed_states (position);

CREATE TABLE sensor_models (
  model    text PRIMARY KEY,
  position bigint NOT NULL DEFAULT nextval('shared_position'),
  version  bigint NOT NULL,
  entry    bytea  NOT NULL
);
