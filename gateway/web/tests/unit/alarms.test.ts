import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Annunciator } from '../../src/sound/annunciator';
import { BURSTS, synthesize } from '../../src/sound/bursts';
import { byUrgency, groupAlarms } from '../../src/ward/alarms';
import { alarmDetail, alarmTitle, priorityMark } from '../../src/ward/words';
import { alarm } from './examples';

test('alarms go by acknowledgement, priority, patient before equipment, and age', () => {
  const ordered = [
    alarm('patient', { priority: 'high' }),
    alarm('equipment', { priority: 'high', technical: true, ageMs: 90_000 }),
    alarm('older', { ageMs: 9_000 }),
    alarm('newer'),
    alarm('low', { priority: 'low' }),
    alarm('paused', { priority: 'high', state: 'acknowledged' }),
  ];
  assert.deepEqual([...ordered].reverse().sort(byUrgency), ordered);
});

test('an alarm of an unknown kind, state and priority is shown and sounds high', () => {
  const future = alarm('a', { kind: 'apnoea_long', state: 'snoozed', priority: 'crisis' });
  assert.equal(`${priorityMark(future)} ${alarmTitle(future)}`, '!!! Apnoea long');
  assert.equal(alarmTitle(alarm('b', { kind: '' })), 'Alarm');
  assert.equal(new Annunciator().decide([future], false, 0).priority, 'high');
});

test("a lost processor's beds are one entry, and patients' alarms are never merged", () => {
  const fault = (bed: string, message: string) =>
    alarm(bed, { bed, kind: 'system_fault', message });
  const alarms = [fault('u/1', 'A'), alarm('x'), fault('u/2', 'A'), alarm('y'), fault('u/3', 'B')];
  const groups = groupAlarms(alarms).map((group) => group.map(({ id }) => id));
  assert.deepEqual(groups, [['u/1', 'u/2'], ['x'], ['y'], ['u/3']]);
});

test('a detail does not repeat its title', () => {
  assert.equal(alarmDetail(alarm('a', { message: 'SpO2 low: down to 84 %.' })), 'Down to 84 %.');
  assert.equal(alarmDetail(alarm('a', { message: 'Something else.' })), 'Something else.');
});

test('a new alarm sounds at once, a latched one goes on, and an acknowledged one is quiet', () => {
  const annunciator = new Annunciator();
  const decide = (...alarms: ReturnType<typeof alarm>[]) => annunciator.decide(alarms, false, 0);
  assert.deepEqual(decide(alarm('a')), { priority: 'medium', anew: true });
  assert.deepEqual(decide(alarm('a', { state: 'latched' })), { priority: 'medium', anew: false });
  assert.deepEqual(decide(alarm('a'), alarm('b')), { priority: 'medium', anew: true });
  assert.equal(decide(alarm('a', { state: 'acknowledged' })).priority, undefined);
});

test("a blind station's pause ends after 120 s, and is not kept for the next loss", () => {
  const annunciator = new Annunciator();
  const blindAt = (nowMs: number) => annunciator.decide([], true, nowMs).priority;
  assert.equal(blindAt(0), 'high');
  annunciator.pause(0);
  assert.equal(blindAt(119_999), undefined);
  assert.equal(blindAt(120_000), 'high');
  annunciator.pause(120_000);
  assert.equal(annunciator.decide([alarm('a')], false, 121_000).priority, 'medium');
  assert.equal(blindAt(122_000), 'high');
});

const RATE_HZ = 22_050;

/** The stretches of sound in some samples, as [start, end] in seconds. */
function pulsesOf(samples: Float32Array): [number, number][] {
  const pulses: [number, number][] = [];
  samples.forEach((value, index) => {
    const [timeS, last] = [index / RATE_HZ, pulses.at(-1)];
    if (value === 0) return;
    if (last && timeS - last[1] < 0.01) last[1] = timeS;
    else pulses.push([timeS, timeS]);
  });
  return pulses;
}

function strength(samples: Float32Array, hz: number): number {
  const along = (wave: (phase: number) => number) =>
    samples.reduce((sum, value, i) => sum + value * wave((2 * Math.PI * hz * i) / RATE_HZ), 0);
  return Math.hypot(along(Math.sin), along(Math.cos));
}

for (const [priority, count, shortestS, longestS] of [
  ['high', 10, 0.075, 0.2],
  ['medium', 3, 0.125, 0.25],
  ['low', 2, 0.125, 0.25],
] as const) {
  test(`the ${priority} tone is ${count} pulses with four overtones`, () => {
    const { fundamentalHz, pulseS } = BURSTS[priority];
    const samples = synthesize(BURSTS[priority], RATE_HZ);
    const lengthsS = pulsesOf(samples).map(([start, end]) => end - start);
    assert.equal(lengthsS.length, count);
    assert.ok(lengthsS.every((lengthS) => lengthS >= shortestS && lengthS <= longestS));
    assert.ok(samples.every((value) => Math.abs(value) <= 1));
    assert.ok(fundamentalHz >= 150 && fundamentalHz <= 1000);
    const pulse = samples.slice(0, pulseS * RATE_HZ);
    for (const multiple of [2, 3, 4, 5]) {
      const share = strength(pulse, multiple * fundamentalHz) / strength(pulse, fundamentalHz);
      assert.ok(Math.abs(20 * Math.log10(share)) < 15, `overtone ${multiple}`);
    }
  });
}

test('the high burst is three and two, twice, and repeats within 2.5 to 15 s', () => {
  const samples = synthesize(BURSTS.high, RATE_HZ);
  const pulses = pulsesOf(samples);
  const rhythm = pulses.map(([start], index) => {
    const restS = start - (pulses[index - 1]?.[1] ?? start);
    return `${restS > 0.5 ? ' | ' : restS > 0.2 ? ' ' : ''}x`;
  });
  assert.equal(rhythm.join(''), 'xxx xx | xxx xx');
  const restS = samples.length / RATE_HZ - (pulses.at(-1)?.[1] ?? 0);
  assert.ok(restS >= 2.5 && samples.length / RATE_HZ <= 15);
});
