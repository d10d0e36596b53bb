import type { Period, Trend, TrendPoint } from '../api/types';

/** About one for each pixel. */
const MOST_POINTS = 1_200;

type Values = (number | null)[];

/** A trend with a place for every step. Null is a gap. Times are in seconds since 1970. */
export interface TrendSeries {
  startS: number;
  endS: number;
  stepS: number;
  timesS: number[];
  spo2: { lowest: Values; highest: Values };
  pulse: { lowest: Values; highest: Values };
  /** The share of each step that has no numbers, which shows a gap shorter than a step. */
  missing: number[];
  /** Empty where nothing is stored. */
  statuses: string[];
}

export const toSeconds = (time: string | undefined) => Date.parse(time ?? '') / 1000;
export const toTime = (seconds: number) => new Date(seconds * 1000).toISOString();

export function stepFor(spanS: number): number {
  return Math.max(Math.ceil(spanS / MOST_POINTS), 1);
}

export function spanOf(period: Period): number {
  return period.last_s ?? toSeconds(period.end) - toSeconds(period.start);
}

/** The axis ends at the bed's present, which for a fast replay is ahead of any clock. */
export function toSeries(trend: Trend, asked: Period, stepS: number, clockS: number): TrendSeries {
  const timeOf = (point: TrendPoint) => toSeconds(point.reading.time);
  const last = trend.points.at(-1);
  const endS =
    toSeconds(asked.end ?? trend.period?.end) || Math.max(clockS, last ? timeOf(last) + stepS : 0);
  const startS = endS - spanOf(asked);

  // The server chooses where steps begin, so they are counted from one of its points.
  const anchorS = last ? timeOf(last) : startS;
  const firstS = anchorS - Math.ceil((anchorS - startS) / stepS) * stepS;
  const steps: (TrendPoint | undefined)[] = Array(Math.ceil((endS - firstS) / stepS)).fill(
    undefined,
  );
  for (const point of trend.points) {
    const index = Math.round((timeOf(point) - firstS) / stepS);
    if (index >= 0 && index < steps.length) steps[index] = point;
  }

  const column = (pick: (point: TrendPoint) => number | undefined) =>
    steps.map((point) => (point?.reading.status === 'ok' ? (pick(point) ?? null) : null));
  const missing = (point: TrendPoint | undefined, index: number) => {
    if (point?.reading.status !== 'ok') return 1;
    const fromS = firstS + index * stepS;
    const lengthS = Math.floor(Math.min(fromS + stepS, endS) - Math.max(fromS, startS));
    return stepS === 1 ? 0 : Math.max(1 - point.seconds_with_numbers / Math.max(lengthS, 1), 0);
  };
  return {
    startS: firstS,
    endS,
    stepS,
    timesS: steps.map((_, index) => firstS + index * stepS),
    spo2: {
      lowest: column((point) => point.reading.spo2),
      highest: column((point) => point.highest_spo2 ?? point.reading.spo2),
    },
    pulse: {
      lowest: column((point) => point.reading.pulse_rate),
      highest: column((point) => point.highest_pulse_rate ?? point.reading.pulse_rate),
    },
    missing: steps.map(missing),
    statuses: steps.map((point) => point?.reading.status ?? ''),
  };
}

/** The points with a gap on both sides, which a line alone would not show. */
export function lonePoints(values: readonly (number | null | undefined)[]): number[] {
  const has = (index: number) => typeof values[index] === 'number';
  return [...values.keys()].filter((index) => has(index) && !has(index - 1) && !has(index + 1));
}
