-- Trends, raw waveforms, and the sensor records that they came from.

CREATE TABLE beds (
  key integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  id  text NOT NULL UNIQUE
);

-- A row holds ten seconds of one bed, in seven bytes each; a second of zeros is not stored. The
-- bits, from the most significant: 3 spare, 5 status, 6 reason, 7 quality, 10 SpO2 in tenths,
-- 12 pulse rate in tenths, 13 perfusion index in hundredths. The numbers count only when the status
-- is 1. Statuses and reasons are numbered as in reading.proto.
--
-- A ward's rows arrive interleaved, so one bed's are scattered over the table. The index carries
-- the data, which keeps them together for reading.
CREATE TABLE trend_chunks (
  start   timestamptz NOT NULL,
  bed_key integer     NOT NULL,
  seconds bytea       NOT NULL CHECK (length(seconds) = 70),
  PRIMARY KEY (bed_key, start) INCLUDE (seconds)
) PARTITION BY RANGE (start);

-- Each second from `preferred` if it has it, and otherwise from `other`.
CREATE FUNCTION merge_seconds(preferred bytea, other bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE AS $$
  SELECT string_agg(substr(CASE WHEN get_byte(preferred, at) <> 0 THEN preferred ELSE other END,
                           at + 1, 7), ''::bytea ORDER BY at)
  FROM generate_series(0, 63, 7) AS at
$$;

-- `samples` is a WaveformChunk of services/processor/store/stored.proto. The rows of a block that
-- was sent twice may overlap.
CREATE TABLE waveform_chunks (
  start   timestamptz NOT NULL,
  finish  timestamptz NOT NULL,
  bed_key integer     NOT NULL,
  samples bytea       NOT NULL,
  PRIMARY KEY (bed_key, start)
) PARTITION BY RANGE (start);
ALTER TABLE waveform_chunks ALTER samples SET STORAGE EXTERNAL;  -- It is compressed already.

CREATE TABLE partitions (
  name   text PRIMARY KEY,
  parent text        NOT NULL,
  finish timestamptz NOT NULL
);

-- Attaching a table, unlike creating a partition, does not wait for the parent's readers.
CREATE FUNCTION add_partition(parent text, start timestamptz, finish timestamptz) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  name text := parent || to_char(start AT TIME ZONE 'UTC', '_YYYYMMDD_HH24');
BEGIN
  INSERT INTO partitions VALUES (name, parent, finish) ON CONFLICT DO NOTHING;
  IF FOUND THEN
    EXECUTE format('CREATE TABLE %I (LIKE %I INCLUDING CONSTRAINTS INCLUDING STORAGE)
                    WITH (toast_tuple_target = 8160, autovacuum_vacuum_insert_scale_factor = 0.05)',
                   name, parent);
    EXECUTE format('ALTER TABLE %I ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)',
                   parent, name, start, finish);
  END IF;
END $$;

CREATE FUNCTION drop_partitions(of_parent text, ended_by timestamptz) RETURNS SETOF text
LANGUAGE plpgsql AS $$
DECLARE
  expired text;
BEGIN
  FOR expired IN DELETE FROM partitions WHERE parent = of_parent AND finish <= ended_by RETURNING name
  LOOP
    EXECUTE format('DROP TABLE IF EXISTS %I', expired);
    RETURN NEXT expired;
  END LOOP;
END $$;

-- `record` is the JSON form of a SensorRecord, as completed from the catalogue.
CREATE TABLE sensor_records (
  digest text PRIMARY KEY,
  record jsonb NOT NULL
);

-- The bed's readings came from this record, from `start` until the next row's.
CREATE TABLE sensor_uses (
  bed       text        NOT NULL,
  start     timestamptz NOT NULL,
  digest    text        NOT NULL REFERENCES sensor_records,
  stream_id text        NOT NULL,
  source    text        NOT NULL,
  PRIMARY KEY (bed, start)
);

-- The public view: a row for each bed and second. A condition on `chunk_start`, which is at most
-- 9 s before `time`, lets a query skip the rest of a long history.
CREATE VIEW trend_seconds AS
SELECT beds.id AS bed,
       chunk.start + second * interval '1 second' AS time,
       CASE WHEN status = 1 THEN (word >> 25 & 1023) * 0.1 END AS spo2,
       CASE WHEN status = 1 THEN (word >> 13 & 4095) * 0.1 END AS pulse_rate,
       (ARRAY['ok', 'searching', 'probe_off', 'poor_signal', 'pulse_lost', 'sensor_fault',
              'no_data'])[status] AS status,
       CASE WHEN status = 1 THEN (word & 8191) * 0.01 END AS perfusion_index,
       (ARRAY['weak_signal', 'no_pulse', 'no_light', 'too_much_light', 'not_blood', 'motion',
              'low_perfusion', 'clipped', 'stuck', 'no_calibration', 'expired', 'wrong_rate',
              'implausible_ratio'])[word >> 42 & 63] AS reason,
       (word >> 35 & 127)::integer AS quality,
       chunk.start AS chunk_start
FROM beds
JOIN trend_chunks AS chunk ON chunk.bed_key = beds.key
CROSS JOIN generate_series(0, 9) AS second
CROSS JOIN LATERAL (
  SELECT get_byte(chunk.seconds, second * 7) & 31 AS status,
         ('x' || encode(substr(chunk.seconds, second * 7 + 1, 7), 'hex'))::bit(56)::bigint AS word
) AS unpacked
WHERE status <> 0;
