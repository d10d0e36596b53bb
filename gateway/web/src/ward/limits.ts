// Alarms on a limit, between their events: the server sends none for a value that only gets worse.

import type { Alarm, Reading } from '../api/types';
import { alarmTitle } from './words';

const SPO2 = { vital: 'spo2', unit: '%' } as const;
const PULSE = { vital: 'pulse_rate', unit: 'bpm' } as const;
const LIMITS = new Map([
  ['desaturation', { ...SPO2, low: true }],
  ['spo2_low', { ...SPO2, low: true }],
  ['spo2_high', { ...SPO2, low: false }],
  ['pulse_low', { ...PULSE, low: true }],
  ['pulse_high', { ...PULSE, low: false }],
]);

function isWorse(
  alarm: Alarm,
  value: number | undefined,
  than: number | undefined,
): value is number {
  const rule = LIMITS.get(alarm.kind);
  if (!rule || value === undefined || than === undefined) return false;
  return rule.low ? value < than : value > than;
}

/** The number that the alarm is about. */
export function vitalOf(alarm: Alarm, reading: Reading): number | undefined {
  const rule = LIMITS.get(alarm.kind);
  return rule && reading[rule.vital];
}

export function isPastLimit(alarm: Alarm, reading: Reading): boolean {
  return isWorse(alarm, vitalOf(alarm, reading), alarm.limit);
}

/** The alarm with `value` as its worst, if that is worse. It words and rounds as the server does. */
export function withWorst(alarm: Alarm, value: number | undefined): Alarm {
  const rule = LIMITS.get(alarm.kind);
  if (!rule || alarm.limit === undefined || !isWorse(alarm, value, alarm.value)) return alarm;
  const reach = rule.low ? `down to ${Math.floor(value)}` : `up to ${Math.ceil(value)}`;
  const message = `${alarmTitle(alarm)}: ${reach} ${rule.unit} (limit ${alarm.limit}).`;
  return { ...alarm, value, message };
}
