import uPlot from 'uplot';
import type { Alarm, Settings } from '../api/types';
import { el, setText, themeColour } from '../ui/dom';
import { duration, exactTime, shortDate } from '../ui/format';
import { priorityOf } from '../ward/alarms';
import { titleOf } from '../ward/words';
import { createPlot, drawRule, timeAxis, valueAxis } from './plot';
import { lonePoints, type TrendSeries, toSeconds } from './trend_series';

export interface TrendPicture {
  series: TrendSeries;
  alarms: Alarm[];
  limits: Settings;
}

const tensUnder = (value: number) => Math.floor((value - 1) / 10) * 10;
const tensOver = (value: number) => Math.ceil((value + 1) / 10) * 10;

// The ranges grow to hold any value but never shrink, so that a harmless wobble looks harmless.
const VITALS = {
  spo2: {
    title: 'SpO2',
    unit: '%',
    range: (low: number) => [Math.min(tensUnder(low), 80), 100],
    limits: (limits: Settings) => [limits.spo2_low_limit, limits.spo2_high_limit],
  },
  pulse: {
    title: 'Pulse',
    unit: 'bpm',
    range: (low: number, high: number) => [
      Math.min(tensUnder(low), 40),
      Math.max(tensOver(high), 150),
    ],
    limits: (limits: Settings) => [limits.pulse_low_limit, limits.pulse_high_limit],
  },
};

const RIBBON_PX = 5;
const MARKER_PX = 5;
const SHORTEST_ZOOM_S = 30;

/** One vital sign over time: each step's lowest value as a line, shaded up to its highest. */
export class TrendChart {
  readonly root: HTMLElement;
  private readonly box = el('div', 'chart-box');
  private readonly readout = el('span', 'chart-readout');
  private plot: uPlot | undefined;
  private picture: TrendPicture | undefined;

  constructor(
    private readonly vital: keyof typeof VITALS,
    private readonly onZoom?: (startS: number, endS: number) => void,
  ) {
    const { title, unit } = VITALS[vital];
    const caption = el('figcaption', '', el('b', '', title), unit, this.readout);
    this.root = el('figure', `chart ${vital}`, caption, this.box);
  }

  show(picture: TrendPicture): void {
    this.picture = picture;
    const { lowest, highest } = picture.series[this.vital];
    const data: uPlot.AlignedData = [picture.series.timesS, highest, lowest];
    if (this.plot) this.plot.setData(data);
    else this.plot = createPlot(this.box, this.options(), data);
  }

  private options(): Omit<uPlot.Options, 'width' | 'height'> {
    const colour = themeColour(this.vital);
    const points: uPlot.Series.Points = {
      show: false,
      filter: (plot, index) => lonePoints(plot.data[index] as (number | null)[]),
      size: 4,
      fill: colour,
    };
    const range = (low: number | null, high: number | null) =>
      VITALS[this.vital].range(low ?? 100, high ?? 100) as uPlot.Range.MinMax;
    return {
      padding: [12, 14, 0, 0],
      scales: {
        x: { range: () => [this.picture?.series.startS ?? 0, this.picture?.series.endS ?? 1] },
        y: { range: (_plot, low, high) => range(low, high) },
      },
      axes: [timeAxis(), valueAxis()],
      series: [
        {},
        { stroke: themeColour(`${this.vital}-band`), points: { show: false } },
        { stroke: colour, width: 1.6, points },
      ],
      bands: [{ series: [1, 2], fill: themeColour(`${this.vital}-band`) }],
      cursor: { show: this.onZoom !== undefined, y: false, drag: { setScale: false } },
      hooks: {
        draw: [(plot) => this.annotate(plot)],
        setCursor: [(plot) => setText(this.readout, this.describe(plot.cursor.idx))],
        setSelect: [(plot) => this.zoom(plot)],
      },
    };
  }

  private annotate(plot: uPlot): void {
    if (!this.picture) return;
    const { series, alarms, limits } = this.picture;
    const { ctx: pen, bbox: box } = plot;
    const x = (timeS: number) => plot.valToPos(timeS, 'x', true);
    for (const limit of VITALS[this.vital].limits(limits)) {
      if (limit) drawRule(plot, 'y', limit, 'chart-limit');
    }
    pen.save();
    pen.fillStyle = themeColour('chart-gap');
    series.timesS.forEach((timeS, index) => {
      const missing = series.missing[index] ?? 0;
      if (missing === 0) return;
      const [left, right] = [x(timeS), x(Math.min(timeS + series.stepS, series.endS))].map(
        Math.round,
      );
      pen.globalAlpha = Math.max(missing, 0.4);
      const width = (right as number) - (left as number);
      pen.fillRect(left as number, box.top + box.height, width, -RIBBON_PX * uPlot.pxRatio);
    });
    pen.globalAlpha = 1;
    const size = MARKER_PX * uPlot.pxRatio;
    for (const alarm of alarms) {
      if (alarm.kind.startsWith('pulse') !== (this.vital === 'pulse')) continue;
      // One that was already on is marked where the period starts.
      const at = Math.max(x(toSeconds(alarm.onset)), box.left);
      pen.fillStyle = themeColour(priorityOf(alarm));
      pen.fill(new Path2D(`M${at} ${box.top - 1}l${-size} ${-1.6 * size}h${2 * size}z`));
    }
    pen.restore();
  }

  private describe(index: number | null | undefined): string {
    if (!this.picture || index === null || index === undefined) return '';
    const { series } = this.picture;
    const timeMs = (series.timesS[index] ?? 0) * 1000;
    const when = `${shortDate(timeMs)} ${exactTime(timeMs)}`;
    const [low, high] = [series[this.vital].lowest[index], series[this.vital].highest[index]];
    if (typeof low !== 'number' || typeof high !== 'number') {
      return `${when} · ${titleOf(series.statuses[index] ?? '') || 'Nothing stored'}`;
    }
    const { unit } = VITALS[this.vital];
    if (series.stepS === 1) return `${when} · ${low.toFixed(1)} ${unit}`;
    return `${when} · ${low.toFixed(1)} to ${high.toFixed(1)} ${unit} in ${duration(series.stepS)}`;
  }

  private zoom(plot: uPlot): void {
    const { left, width } = plot.select;
    if (width < MARKER_PX) return;
    const startS = Math.floor(plot.posToVal(left, 'x'));
    const endS = Math.ceil(plot.posToVal(left + width, 'x'));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.onZoom?.(Math.min(startS, endS - SHORTEST_ZOOM_S), endS);
  }
}
