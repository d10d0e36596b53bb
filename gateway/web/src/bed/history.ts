import { api } from '../api/client';
import type { Alarm, Period, Summary } from '../api/types';
import { spanOf, stepFor, type TrendSeries, toSeries } from './trend_series';

/** Of a longer list, the newest are shown and the page says so. */
export const MOST_ALARMS = 1_000;

export interface History {
  series: TrendSeries;
  summary: Summary;
  /** Newest onset first. An onset may be before the period. */
  alarms: Alarm[];
}

export async function loadHistory(
  bed: string,
  period: Period,
  wanted?: AbortSignal,
): Promise<History> {
  const stepS = stepFor(spanOf(period));
  const [trend, summary, { alarms }] = await Promise.all([
    api.trend(bed, period, stepS, wanted),
    api.summary(bed, period, wanted),
    api.alarms(bed, period, MOST_ALARMS, wanted),
  ]);
  return { series: toSeries(trend, period, stepS, Date.now() / 1000), summary, alarms };
}
