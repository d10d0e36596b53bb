// What the page calls things. Each function has an answer for a name from a later release.

import type { Alarm, Stay } from '../api/types';
import { type Priority, priorityOf } from './alarms';

const NAMES = new Map([
  ['spo2_low', 'SpO2 low'],
  ['spo2_high', 'SpO2 high'],
  ['repeated_dips', 'Repeated SpO2 dips'],
  ['probe_off', 'Sensor off'],
  ['offline', 'Bed offline'],
  ['searching', 'Searching for a pulse'],
  ['not_blood', 'Not a blood pulse'],
  ['clipped', 'Signal out of range'],
  ['stuck', 'Signal stuck'],
  ['wrong_rate', 'Wrong sample rate'],
]);

/** For an alarm's kind, a status, a reason, or any other name of the protocol. */
export function titleOf(name: string): string {
  return NAMES.get(name) ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

export function alarmTitle(alarm: Alarm): string {
  return titleOf(alarm.kind) || 'Alarm';
}

/** The server's message, less the title that it usually starts with. */
export function alarmDetail(alarm: Alarm): string {
  const title = alarmTitle(alarm);
  const repeats = [':', '.'].some((mark) => alarm.message.startsWith(title + mark));
  return sentenceCase(repeats ? alarm.message.slice(title.length + 1).trim() : alarm.message);
}

const MARKS: Record<Priority, string> = { low: '!', medium: '!!', high: '!!!' };

/** Tells the priority without colour. */
export function priorityMark(alarm: Alarm): string {
  return MARKS[priorityOf(alarm)];
}

export function patientName(stay: Stay | undefined): string {
  return stay?.patient?.name || stay?.patient?.id || 'Nobody admitted';
}

export function unitOf(bed: string): string {
  return bed.split('/')[0] ?? '';
}

export function placeOf(bed: string): string {
  return bed.slice(bed.indexOf('/') + 1);
}

/** "ICU 3". */
export function bedName(bed: string): string {
  return `${unitOf(bed).toUpperCase()} ${placeOf(bed)}`;
}

/** Empty for a real sensor, and for a bed that has never streamed. */
export function sourceMark(source: string): string {
  if (source === '' || source === 'sensor') return '';
  return source === 'simulator' ? 'Simulated' : titleOf(source);
}

export function sentenceCase(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
