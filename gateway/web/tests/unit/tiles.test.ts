import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Bed, Reading } from '../../src/api/types';
import { DASHES, faceOf, shownNumber } from '../../src/ward/face';
import { chooseLayout } from '../../src/ward/layout';
import { MOST_SAMPLES, PLETH_HZ, Playout } from '../../src/wave/playout';
import { Scale } from '../../src/wave/scale';
import { bed, reading } from './examples';

const face = (given: Reading | undefined, more: Partial<Bed> = {}) =>
  faceOf({ bed: bed('icu/1', more), reading: given, alarms: [] }, 'live');

test('no status but ok shows a number, even an unknown one that carries numbers', () => {
  assert.equal(face(reading()).spo2, '97');
  for (const status of ['probe_off', 'searching', 'offline', 'lead_reversed', '']) {
    const { spo2, pulse, quality, headline } = face(reading({ status }));
    assert.deepEqual([spo2, pulse, quality], [DASHES, DASHES, 0]);
    assert.notEqual(headline, '');
  }
  assert.equal(face(undefined).spo2, DASHES);
});

test('a bed in standby shows no number, since nothing would alarm on it', () => {
  assert.equal(face(reading(), { monitoring: 'standby' }).spo2, DASHES);
});

test('a bed that is not in use says so, whatever its sensor reads', () => {
  for (const status of ['probe_off', 'searching', 'ok']) {
    const idle = face(reading({ status, advice: 'Put it back.' }), { monitoring: 'idle' });
    assert.deepEqual(
      [idle.mode, idle.headline, idle.advice, idle.spo2],
      ['resting', 'Not in use', '', DASHES],
    );
  }
});

test('probe-off gives its reason', () => {
  const { mode, headline, reason } = face(reading({ status: 'probe_off', reason: 'no_light' }));
  assert.deepEqual([mode, headline, reason], ['probe-off', 'Sensor off', 'No light']);
});

test('rounding never puts a number back inside its limit', () => {
  assert.equal(shownNumber(87.6, [88]), '87');
  assert.equal(shownNumber(88.6, [88]), '89');
  assert.equal(shownNumber(140.2, [50], 140), '141');
  assert.equal(face(reading({ spo2: 79.7 })).spo2, '79');
});

test('8 and 64 beds fill a 1080p screen with no empty cell', () => {
  const [few, many] = [chooseLayout(8, 1920, 940), chooseLayout(64, 1920, 940)];
  assert.deepEqual(few, { columns: 2, rows: 4, shape: 'wide', scrolls: false });
  assert.deepEqual(many, { columns: 8, rows: 8, shape: 'stacked', scrolls: false });
});

test('every count of beds has a cell each, and up to 64 never scroll on a tablet', () => {
  for (const [width, height] of [
    [1920, 940],
    [1024, 628],
    [768, 884],
  ] as const) {
    for (let count = 0; count <= 500; count++) {
      const { columns, rows, scrolls } = chooseLayout(count, width, height);
      assert.ok(columns * rows >= count && !(scrolls && count <= 64), `${count} in ${width}`);
    }
  }
});

test('a wave that comes in blocks is drawn steadily, whole and in order', () => {
  const playout = new Playout();
  const frames: number[][] = [];
  for (let frame = 0; frame < 1_000; frame++) {
    if (frame % 10 === 0) playout.push(Array.from({ length: 25 }, (_, i) => frame * 2.5 + i));
    frames.push(playout.take(0.04));
  }
  assert.ok(frames.flat().every((value, index) => value === index));
  assert.ok(frames.slice(200).every(({ length }) => length === 2 || length === 3));
});

test('a wave that is not being drawn keeps only its newest samples', () => {
  const playout = new Playout();
  for (let block = 1; block <= 1_000; block++) playout.push(Array(25).fill(block));
  const kept = playout.take(60);
  assert.ok(kept.length <= MOST_SAMPLES);
  assert.equal(kept.at(-1), 1_000);
});

test('a weak pulse fills the height, and noise does not', () => {
  const height = (amplitudePct: number) => {
    const wave = Array.from({ length: 2 * PLETH_HZ }, (_, i) => amplitudePct * Math.sin(i / 8));
    const scale = new Scale();
    scale.observe(wave);
    const fitted = wave.map((value) => scale.fit(value));
    return Math.max(...fitted) - Math.min(...fitted);
  };
  assert.ok(height(0.075) > 0.99 && height(5) > 0.99);
  assert.ok(height(0.002) < 0.1);
});
