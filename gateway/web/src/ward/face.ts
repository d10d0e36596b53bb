import type { Bed, Reading } from '../api/types';
import { clockTime } from '../ui/format';
import type { BedState, WardState } from './ward';
import { titleOf } from './words';

export const DASHES = '– –';

/** What a bed's tile says, apart from its alarm. */
export interface Face {
  /** `resting` is standby or an unused bed; `doubtful` has a wave but no numbers. */
  mode: 'measuring' | 'doubtful' | 'probe-off' | 'blank' | 'resting';
  spo2: string;
  pulse: string;
  perfusion: string;
  /** From 0 to 100. */
  quality: number;
  /** Why there are no numbers, in a few words and as advice. */
  headline: string;
  reason: string;
  advice: string;
}

/** Statuses in which the wave may still be the patient's. Elsewhere noise could pass for a pulse. */
const WAVE_WITHOUT_NUMBERS = ['searching', 'poor_signal', 'pulse_lost'];

export function hasNumbers(reading: Reading | undefined): reading is Reading {
  return reading?.status === 'ok';
}

export function isWatched(bed: Bed): boolean {
  return bed.monitoring !== 'idle' && bed.monitoring !== 'standby';
}

/** Rounds, but never back inside a limit: 87.6 under a limit of 88 reads 87. A limit of 0 is off. */
export function shownNumber(value: number | undefined, lows: number[], high = 0): string {
  if (value === undefined || !Number.isFinite(value)) return DASHES;
  const rounded = Math.round(value);
  if (lows.some((low) => value < low && rounded >= low)) return String(Math.floor(value));
  if (high > 0 && value > high && rounded <= high) return String(Math.ceil(value));
  return String(rounded);
}

function withheld(mode: Face['mode'], headline: string, advice = '', reason = ''): Face {
  const blank = { spo2: DASHES, pulse: DASHES, perfusion: '–', quality: 0 };
  return { mode, ...blank, headline, reason, advice };
}

function measuring({ settings: limits = {} }: Bed, reading: Reading): Face {
  const perfusion = reading.perfusion_index;
  const spo2Lows = [limits.spo2_low_limit ?? 0, limits.desaturation_limit ?? 0];
  return {
    ...withheld('measuring', ''),
    spo2: shownNumber(reading.spo2, spo2Lows, limits.spo2_high_limit),
    pulse: shownNumber(reading.pulse_rate, [limits.pulse_low_limit ?? 0], limits.pulse_high_limit),
    perfusion: perfusion?.toFixed(perfusion < 1 ? 2 : 1) ?? '–',
    quality: reading.quality,
  };
}

export function faceOf({ bed, reading }: BedState, link: WardState['link']): Face {
  if (link !== 'live') return withheld('blank', 'No link');
  if (bed.monitoring === 'idle') return withheld('resting', 'Not in use');
  if (bed.monitoring === 'standby') {
    const until = bed.standby_until ? ` until ${clockTime(Date.parse(bed.standby_until))}` : '';
    return withheld('resting', `Standby${until}`, 'This bed raises no alarms.');
  }
  if (!reading) return withheld('blank', 'No data', 'Nothing arrives from this bed.');
  if (reading.status === 'ok') return measuring(bed, reading);
  const wave = WAVE_WITHOUT_NUMBERS.includes(reading.status) ? 'doubtful' : 'blank';
  return withheld(
    reading.status === 'probe_off' ? 'probe-off' : wave,
    titleOf(reading.status) || 'No data',
    reading.advice,
    titleOf(reading.reason),
  );
}
