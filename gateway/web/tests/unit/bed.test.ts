import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Reading, TrendPoint } from '../../src/api/types';
import { changedSettings, inPlainWords } from '../../src/bed/setting_fields';
import { lonePoints, stepFor, toSeries } from '../../src/bed/trend_series';
import { toWave } from '../../src/bed/wave_series';
import { duration } from '../../src/ui/format';
import { NOON_MS, reading, time } from './examples';

function point(atS: number, given: Partial<Reading>, more: Partial<TrendPoint> = {}): TrendPoint {
  return { reading: reading({ time: time(atS), ...given }), seconds_with_numbers: 10, ...more };
}

test('seconds that are missing or withheld are gaps, and a lone one is marked', () => {
  const points = [point(0, { spo2: 95 }), point(1, {}), point(3, {}), point(4, { status: 'x' })];
  const { spo2 } = toSeries({ period: { end: time(6) }, points }, { last_s: 6 }, 1, 0);
  assert.deepEqual(spo2.lowest, [95, 97, null, 97, null, null]);
  assert.deepEqual(lonePoints(spo2.lowest), [3]);
});

test('zoomed out, the line is the lowest value and a short gap still shows', () => {
  const dip = point(10, { spo2: 71 }, { highest_spo2: 96, seconds_with_numbers: 5 });
  const trend = { period: { end: time(30) }, points: [point(0, {}), dip] };
  const { spo2, missing } = toSeries(trend, { last_s: 27 }, 10, 0);
  assert.deepEqual(spo2, { lowest: [97, 71, null], highest: [97, 96, null] });
  assert.deepEqual(missing, [0, 0.5, 1]);
});

test('a replay that runs ahead of the clock is still on the chart', () => {
  const { spo2 } = toSeries({ points: [point(900, {})] }, { last_s: 3 }, 1, NOON_MS / 1000);
  assert.deepEqual(spo2.lowest, [null, null, 97]);
});

test('10 minutes has every second, and 96 hours about a point a pixel', () => {
  assert.deepEqual([stepFor(600), stepFor(96 * 3_600)], [1, 288]);
});

test('stored light becomes a wave with systole upward, broken between runs', () => {
  const run = (startS: number) => ({
    start: time(startS),
    rate_hz: 10,
    channels: [{ name: 'ir', values: [1_010, 980, 1_010], gain: 0 }],
  });
  assert.deepEqual(toWave([run(0), run(5)], 'ir').values, [-1, 2, -1, null, -1, 2, -1]);
});

const SETTINGS = { profile: 'adult', spo2_low_limit: 88, spo2_high_limit: 95, dips_per_hour: 0 };
const changes = (entries: object) => changedSettings(SETTINGS, new Map(Object.entries(entries)));

test('only changed settings are sent, and a new profile goes alone', () => {
  const entries = { profile: 'adult', spo2_low_limit: '90,5', dips_per_hour: '' };
  assert.deepEqual(changes(entries), { spo2_low_limit: 90.5 });
  assert.deepEqual(changes({ ...entries, profile: 'neonatal' }), { profile: 'neonatal' });
});

test('an empty field switches off only what may be off', () => {
  assert.deepEqual(changes({ spo2_high_limit: ' ' }), { spo2_high_limit: 0 });
  for (const entry of ['', 'low', '-1', '0x58', '9e1']) {
    assert.throws(() => changes({ spo2_low_limit: entry }), /SpO2 low needs a number/);
  }
});

test("the server's refusal uses the form's labels", () => {
  assert.equal(inPlainWords('spo2_low_limit is 5; not_a_key'), 'SpO2 low is 5; not_a_key');
});

test('durations read plainly', () => {
  const expected = ['0 s', '59 s', '1 min', '3 min 20 s', '2 h 5 min', '96 h'];
  assert.deepEqual([-1, 59.9, 60, 200, 7_530, 345_600].map(duration), expected);
});
