import type { Priority } from '../ward/alarms';

export interface Burst {
  fundamentalHz: number;
  pulseS: number;
  /** When each pulse starts. */
  startsS: number[];
  /** From one burst's start to the next one's. */
  everyS: number;
  /** The peak, where 1 is full scale. */
  level: number;
}

/** Rhythm, pitch and loudness each tell the priority. */
export const BURSTS: Record<Priority, Burst> = {
  high: {
    fundamentalHz: 784,
    pulseS: 0.13,
    startsS: [0, 0.21, 0.42, 0.84, 1.05, 1.8, 2.01, 2.22, 2.64, 2.85],
    everyS: 6,
    level: 0.95,
  },
  medium: { fundamentalHz: 523, pulseS: 0.2, startsS: [0, 0.38, 0.76], everyS: 10, level: 0.65 },
  low: { fundamentalHz: 392, pulseS: 0.2, startsS: [0, 0.38], everyS: 20, level: 0.45 },
};

/** The fundamental and four overtones, which make a tone easy to locate and hard to mask. */
const HARMONICS = [1, 0.7, 0.5, 0.35, 0.25];
/** Softens each pulse's ends, which would otherwise click and startle. */
const RAMP_S = 0.02;

export function burstLengthS(burst: Burst): number {
  return Math.max(...burst.startsS) + burst.pulseS;
}

/** A burst and the silence after it, to be played as a loop. */
export function synthesize(burst: Burst, rateHz: number): Float32Array {
  const pulse = Float32Array.from({ length: Math.round(burst.pulseS * rateHz) }, (_, i) => {
    const timeS = i / rateHz;
    const phase = 2 * Math.PI * burst.fundamentalHz * timeS;
    const tone = HARMONICS.reduce((sum, level, k) => sum + level * Math.sin((k + 1) * phase), 0);
    return tone * Math.min(1, timeS / RAMP_S, (burst.pulseS - timeS) / RAMP_S);
  });
  const peak = pulse.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scaled = pulse.map((value) => (value * burst.level) / peak);
  const samples = new Float32Array(Math.round(burst.everyS * rateHz));
  for (const startS of burst.startsS) samples.set(scaled, Math.round(startS * rateHz));
  return samples;
}
