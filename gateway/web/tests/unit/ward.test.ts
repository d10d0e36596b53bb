import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Lateness } from '../../src/api/lateness';
import type { Alarm, LiveUpdate, Reading } from '../../src/api/types';
import { Ward } from '../../src/ward/ward';
import { alarm, bed, NOON_MS, reading, seeded, time, update } from './examples';

function liveWard(more: Partial<LiveUpdate> = {}): Ward {
  const ward = new Ward(0, NOON_MS);
  const readings = [{ bed: 'icu/1', reading: reading() }];
  ward.apply(update({ beds: [bed('icu/1')], readings, snapshot_complete: true, ...more }), 0);
  return ward;
}

/** The state at `nowMs`, just after a heartbeat. */
function beat(ward: Ward, nowMs: number) {
  ward.apply(update(), nowMs);
  return ward.state(nowMs);
}

const ids = (alarms: { id: string }[]) => alarms.map(({ id }) => id);

test('a bed that falls silent loses its numbers while the link lives', () => {
  const ward = liveWard();
  assert.equal(beat(ward, 4_999).beds[0]?.reading?.spo2, 97);
  assert.equal(beat(ward, 5_000).beds[0]?.reading, undefined);
  assert.equal(ward.state(5_000).link, 'live');
});

test('a lost link blanks the numbers and keeps the alarms', () => {
  const state = liveWard({ alarms: [alarm('a')] }).state(5_000);
  assert.equal(state.link, 'lost');
  assert.equal(state.beds[0]?.reading, undefined);
  assert.deepEqual(ids(state.alarms), ['a']);
});

test('a stream that never finishes its snapshot is a lost link', () => {
  const ward = new Ward(0, NOON_MS);
  assert.equal(beat(ward, 4_000).link, 'connecting');
  assert.equal(beat(ward, 5_000).link, 'lost');
});

test('a new snapshot ends a missing alarm only once it is whole', () => {
  const ward = liveWard({ alarms: [alarm('gone'), alarm('kept')] });
  ward.expectSnapshot();
  ward.apply(update({ beds: [bed('icu/1')], alarms: [alarm('kept')] }), 1);
  assert.deepEqual(ids(ward.state(1).alarms), ['gone', 'kept']);
  ward.apply(update({ snapshot_complete: true }), 2);
  assert.deepEqual(ids(ward.state(2).alarms), ['kept']);
});

const LOW = { value: 86, limit: 88, message: 'SpO2 low: down to 86 % (limit 88).' };
const says = (given: Partial<Reading>) =>
  update({ readings: [{ bed: 'icu/1', reading: reading(given) }] });

/** A ward whose gateway has restarted, and does not know the bed. */
function forgottenWard(more: Partial<Alarm> = {}): Ward {
  const off = alarm('off', { kind: 'probe_off', technical: true });
  const ward = liveWard({
    alarms: [alarm('low', { ...LOW, stay_id: 'stay', ...more }), off],
    readings: [],
  });
  ward.expectSnapshot();
  ward.apply(update({ snapshot_complete: true }), 0);
  return ward;
}

test('a snapshot without a bed keeps it and its physiological alarm, until a person ends that', () => {
  const ward = forgottenWard();
  const { beds, alarms } = beat(ward, 600_000);
  assert.deepEqual([beds.length, ids(alarms), alarms[0]?.local], [1, ['low'], true]);
  for (const kept of alarms) ward.acknowledgeHere(kept, 600_000);
  assert.deepEqual(ids(beat(ward, 600_000).alarms), []);
  assert.deepEqual(ids(beat(ward, 630_000).alarms), ['station:icu/1']);
});

test("a forgotten alarm's pause ends", () => {
  const ward = forgottenWard({ state: 'acknowledged' });
  assert.equal(beat(ward, 119_999).alarms[0]?.state, 'acknowledged');
  assert.equal(beat(ward, 120_000).alarms[0]?.state, 'raised');
});

test("a forgotten alarm ends with recovery or the stay, and is the server's once reported", () => {
  const localAfter = (news: LiveUpdate) => {
    const ward = forgottenWard();
    ward.apply(update({ beds: [bed('icu/1')] }), 1);
    ward.apply(news, 2);
    return ward.state(2).alarms.map(({ local }) => local);
  };
  assert.deepEqual(localAfter(says({ status: 'probe_off' })), [true]);
  assert.deepEqual(localAfter(says({ spo2: 85 })), [true]);
  assert.deepEqual(localAfter(says({ spo2: 97 })), []);
  assert.deepEqual(localAfter(update({ beds: [bed('icu/1', { monitoring: 'idle' })] })), []);
  const stay = { id: 'next', start: time(1) };
  assert.deepEqual(localAfter(update({ beds: [bed('icu/1', { stay })] })), []);
  assert.deepEqual(localAfter({ ...says({ spo2: 97 }), alarms: [alarm('low', LOW)] }), [false]);
});

test('a limit alarm tells the worst good reading for as long as it holds', () => {
  const fast = alarm('fast', { kind: 'pulse_high', value: 145, limit: 140 });
  const ward = liveWard({ alarms: [alarm('low', LOW), fast] });
  for (const news of [
    says({ spo2: 82.7, pulse_rate: 150.2 }),
    says({ spo2: 85, pulse_rate: 146 }),
    says({ status: 'poor_signal', spo2: 60 }),
    update({ alarms: [alarm('low', { ...LOW, state: 'latched' }), fast] }),
    says({ spo2: 70 }),
  ]) {
    ward.apply(news, 1);
    assert.deepEqual(
      ward.state(1).alarms.map(({ message }) => message),
      ['SpO2 low: down to 82 % (limit 88).', 'Pulse high: up to 151 bpm (limit 140).'],
    );
  }
});

test("one patient's reading is not shown under the next", () => {
  const ward = liveWard();
  ward.apply(update({ beds: [bed('icu/1', { stay: { id: 'next' } })] }), 1);
  assert.equal(ward.state(1).beds[0]?.reading, undefined);
});

test('beds stand in natural order whatever alarms', () => {
  const beds = ['icu/10', 'icu/9', 'hdu/2'].map((id) => bed(id));
  const { beds: shown } = liveWard({ beds, alarms: [alarm('a', { bed: 'icu/10' })] }).state(0);
  assert.deepEqual(ids(shown.map((state) => state.bed)), ['hdu/2', 'icu/9', 'icu/10']);
});

test("an alarm's age is by the gateway's clock, and grows even if its onset is ahead", () => {
  const alarms = [alarm('old', { onset: time(3_570) }), alarm('replayed', { onset: time(9_000) })];
  const ages = beat(liveWard({ time: time(3_600), alarms }), 2_000).alarms.map((it) => it.ageMs);
  assert.deepEqual(ages, [32_000, 2_000]);
});

test('an alarm from a backlog is not live, and one of an unknown bed is', () => {
  const alarms = [alarm('past', { from_backlog: true }), alarm('stray', { bed: 'icu/77' })];
  assert.deepEqual(ids(liveWard({ alarms }).state(0).alarms), ['stray']);
});

test('the station alarms for a bed with neither numbers nor an alarm, and its pause ends', () => {
  const ward = liveWard({
    beds: [
      bed('icu/1'),
      bed('icu/2', { monitoring: 'standby' }),
      bed('icu/3', { monitoring: 'idle' }),
    ],
  });
  const states = (nowMs: number) => beat(ward, nowMs).alarms.map((it) => `${it.bed} ${it.state}`);
  assert.deepEqual(states(5_000), []);
  assert.deepEqual(states(34_999), []);
  assert.deepEqual(states(35_000), ['icu/1 raised']);
  for (const own of ward.state(35_000).alarms) ward.acknowledgeHere(own, 35_000);
  assert.deepEqual(states(154_999), ['icu/1 acknowledged']);
  assert.deepEqual(states(155_000), ['icu/1 raised']);
  ward.apply(update({ readings: [{ bed: 'icu/1', reading: reading() }] }), 155_001);
  assert.deepEqual(states(155_001), []);
});

test('over random timelines a reading is shown exactly while it is under 5 s old', () => {
  const random = seeded(1);
  const ward = liveWard({ readings: [] });
  let sentMs = Number.NEGATIVE_INFINITY;
  for (let nowMs = 0; nowMs < 3_000_000; nowMs += Math.round(random() ** 4 * 8_000)) {
    if (random() < 0.2) {
      sentMs = nowMs;
      const labelled = reading({ time: time((random() - 0.5) * 1e5) });
      ward.apply(update({ readings: [{ bed: 'icu/1', reading: labelled }] }), nowMs);
    } else if (random() < 0.5) {
      ward.apply(update(), nowMs);
    }
    assert.equal(ward.state(nowMs).beds[0]?.reading !== undefined, nowMs - sentMs < 5_000);
  }
});

test('a message that was held up is known to be late, whatever the two clocks say', () => {
  const lateness = new Lateness();
  assert.equal(lateness.of(NOON_MS, 100), 0);
  assert.equal(lateness.of(NOON_MS + 1_000, 1_050), 0);
  assert.equal(lateness.of(NOON_MS + 2_000, 9_050), 7_000);
});
