import type { Alarm, Bed, LiveUpdate, Reading } from '../../src/api/types';
import type { ActiveAlarm } from '../../src/ward/alarms';

export const NOON_MS = Date.parse('2026-01-01T12:00:00Z');
export const time = (afterNoonS: number) => new Date(NOON_MS + afterNoonS * 1000).toISOString();

export function bed(id: string, more: Partial<Bed> = {}): Bed {
  const settings = { spo2_low_limit: 88, desaturation_limit: 80, pulse_high_limit: 140 };
  const source = { source: 'sensor', processor: 'p', connected: true };
  return { id, monitoring: 'active', stay: { id: 'stay' }, settings, ...source, ...more };
}

export function reading(more: Partial<Reading> = {}): Reading {
  return { status: 'ok', reason: '', spo2: 97, pulse_rate: 72, quality: 90, ...more };
}

export function alarm(id: string, more: Partial<Alarm & { ageMs: number }> = {}): ActiveAlarm {
  const what = { kind: 'spo2_low', state: 'raised', priority: 'medium', technical: false };
  const when = { onset: time(0), time: time(0), ageMs: 0 };
  return { id, bed: 'icu/1', message: '', local: false, ...what, ...when, ...more };
}

export function update(more: Partial<LiveUpdate> = {}): LiveUpdate {
  return { beds: [], readings: [], alarms: [], pleth: [], snapshot_complete: false, ...more };
}

/** Repeatable numbers from 0 up to 1. */
export function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}
