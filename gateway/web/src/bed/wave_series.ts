import type { WaveformRun } from '../api/types';
import { toSeconds } from './trend_series';

/** The steady light is the mean over this long, which is more than a slow beat. */
const BASELINE_S = 2.5;

export interface WaveSeries {
  timesS: number[];
  /** In percent of the steady light, with systole upward. Null parts two runs. */
  values: (number | null)[];
}

function modulation(counts: number[], rateHz: number): number[] {
  const sums = [0];
  for (const count of counts) sums.push((sums.at(-1) as number) + count);
  const reach = Math.round((BASELINE_S * rateHz) / 2);
  return counts.map((count, index) => {
    const [from, to] = [Math.max(index - reach, 0), Math.min(index + reach + 1, counts.length)];
    const mean = ((sums[to] as number) - (sums[from] as number)) / (to - from);
    // More blood lets less light through.
    return mean > 0 ? (100 * (mean - count)) / mean : 0;
  });
}

/** One channel of stored samples, as a pulse wave. */
export function toWave(runs: WaveformRun[], channel: string): WaveSeries {
  const wave: WaveSeries = { timesS: [], values: [] };
  for (const run of runs) {
    const counts = run.channels.find(({ name }) => name === channel)?.values ?? [];
    const startS = toSeconds(run.start);
    const lastS = wave.timesS.at(-1);
    if (lastS !== undefined && startS - lastS > 2 / run.rate_hz) {
      wave.timesS.push((lastS + startS) / 2);
      wave.values.push(null);
    }
    modulation(counts, run.rate_hz).forEach((value, index) => {
      wave.timesS.push(startS + index / run.rate_hz);
      wave.values.push(value);
    });
  }
  return wave;
}
