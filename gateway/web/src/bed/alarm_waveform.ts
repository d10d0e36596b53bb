import { api } from '../api/client';
import type { Alarm, Period } from '../api/types';
import { el, fill, themeColour } from '../ui/dom';
import { errorText, exactTime } from '../ui/format';
import type { Sheet } from '../ui/sheet';
import { priorityOf } from '../ward/alarms';
import { alarmTitle, bedName } from '../ward/words';
import { createPlot, drawRule, timeAxis, valueAxis } from './plot';
import { TrendChart } from './trend_chart';
import { toSeconds, toSeries, toTime } from './trend_series';
import { toWave } from './wave_series';

/** More than an alarm's usual delay and averaging, so that its cause is in view. */
const BEFORE_S = 30;
const AFTER_S = 10;

async function drawEvidence(
  parent: HTMLElement,
  bed: string,
  period: Period,
  alarm: Alarm,
  wanted: AbortSignal,
) {
  const [{ runs }, trend] = await Promise.all([
    api.waveform(bed, period, wanted),
    api.trend(bed, period, 1, wanted),
  ]);
  if (!parent.isConnected) return;
  const wave = toWave(runs, 'ir');
  const box = el('div', 'chart-box');
  const caption = el(
    'figcaption',
    '',
    el('b', '', 'Pleth'),
    'infrared, % of the steady light. Drag to zoom, double-click to go back.',
  );
  const vital = new TrendChart(alarm.kind.startsWith('pulse') ? 'pulse' : 'spo2');
  const none = el('p', 'hint', 'No waveform is stored for this time.');
  fill(parent, runs.length > 0 ? el('figure', 'chart pleth', caption, box) : none, vital.root);
  vital.show({ series: toSeries(trend, period, 1, 0), alarms: [alarm], limits: {} });
  if (runs.length === 0) return;
  const onsetS = toSeconds(alarm.onset);
  createPlot(
    box,
    {
      padding: [12, 14, 0, 0],
      axes: [timeAxis(), valueAxis()],
      series: [{}, { stroke: themeColour('wave'), width: 1.4, points: { show: false } }],
      cursor: { y: false },
      hooks: { draw: [(plot) => drawRule(plot, 'x', onsetS, priorityOf(alarm))] },
    },
    // An empty point at each end lines it up with the chart below.
    [
      [toSeconds(period.start), ...wave.timesS, toSeconds(period.end)],
      [null, ...wave.values, null],
    ],
  );
}

/** The stored signal and readings around an alarm's onset. */
export function showAlarmWaveform(sheet: Sheet, bed: string, stay_id: string, alarm: Alarm): void {
  const onsetS = Math.round(toSeconds(alarm.onset));
  const period = { stay_id, start: toTime(onsetS - BEFORE_S), end: toTime(onsetS + AFTER_S) };
  const evidence = el('div', 'evidence', el('p', 'hint', 'Loading…'));
  const title = `${bedName(bed)}: ${alarmTitle(alarm)} at ${exactTime(onsetS * 1000)}`;
  sheet.show(title, el('p', 'hint', alarm.message), evidence).classList.add('broad');
  drawEvidence(evidence, bed, period, alarm, sheet.signal).catch((error) =>
    fill(evidence, el('p', 'problem', `The waveform is unavailable: ${errorText(error)}`)),
  );
}
