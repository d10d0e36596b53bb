import { csvUrl } from '../api/client';
import type { Alarm, Period, Settings } from '../api/types';
import { button, el, fill, link, setAttribute, setText } from '../ui/dom';
import { duration, errorText } from '../ui/format';
import { icon } from '../ui/icons';
import { type History, loadHistory } from './history';
import { summaryFigures } from './summary';
import { TrendChart } from './trend_chart';
import { spanOf, stepFor, toTime } from './trend_series';

const SPANS_S = [600, 3_600, ...[4, 12, 24, 48, 96].map((hours) => hours * 3_600)];
/** A trend is read again after each of its steps, but within these bounds. */
const SOONEST_REFRESH_S = 5;
const LATEST_REFRESH_S = 60;

/** A stay's charts and figures for a period of the user's choice. It keeps itself up to date. */
export class Trends {
  readonly root: HTMLElement;
  limits: Settings = {};
  private readonly charts: TrendChart[];
  private readonly spans = SPANS_S.map((last_s) =>
    button('', () => this.choose({ last_s }), duration(last_s)),
  );
  private readonly exports = {
    trends: link('button quiet', '', icon('download'), 'Trend CSV'),
    alarms: link('button quiet', '', icon('download'), 'Alarms CSV'),
  };
  private readonly note = el('p', 'trends-note');
  private readonly figures = el('dl', 'figures');
  private period: Period = {};
  private timer: number | undefined;
  private load: AbortController | undefined;

  constructor(
    private readonly bed: string,
    private readonly stayId: string,
    private readonly onAlarms: (alarms: Alarm[] | undefined) => void,
  ) {
    const zoom = (startS: number, endS: number) =>
      this.choose({ start: toTime(startS), end: toTime(endS) });
    this.charts = [new TrendChart('spo2', zoom), new TrendChart('pulse', zoom)];
    const tools = el('div', 'trends-tools', el('div', 'segments', ...this.spans), this.note);
    tools.append(this.exports.trends, this.exports.alarms);
    const charts = this.charts.map(({ root }) => root);
    this.root = el('section', 'panel trends', tools, ...charts, this.figures);
    this.choose({ last_s: SPANS_S[0] as number });
  }

  private async reload(): Promise<void> {
    this.stop();
    this.load = new AbortController();
    const { signal } = this.load;
    const outcome = await loadHistory(this.bed, this.period, signal).catch((error: Error) => error);
    if (signal.aborted) return;
    const failed = outcome instanceof Error;
    const stepS = failed ? 0 : stepFor(spanOf(this.period));
    const waitS = Math.min(Math.max(stepS, SOONEST_REFRESH_S), LATEST_REFRESH_S);
    this.timer = window.setTimeout(() => this.reload(), waitS * 1000);
    setAttribute(this.root, 'data-state', failed ? 'failed' : 'ready');
    this.onAlarms(failed ? undefined : outcome.alarms);
    if (failed) setText(this.note, `History is unavailable: ${errorText(outcome)}`);
    else this.show(outcome);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.load?.abort();
  }

  private choose(period: Period): void {
    this.period = { stay_id: this.stayId, ...period };
    this.spans.forEach((span, index) => {
      span.ariaPressed = String(SPANS_S[index] === period.last_s);
    });
    for (const what of ['trends', 'alarms'] as const) {
      this.exports[what].href = csvUrl(this.bed, what, this.period);
      this.exports[what].download = '';
    }
    setAttribute(this.root, 'data-state', 'loading');
    void this.reload();
  }

  private show({ series, summary, alarms }: History): void {
    for (const chart of this.charts) chart.show({ series, alarms, limits: this.limits });
    fill(this.figures, ...summaryFigures(summary));
    const line =
      series.stepS > 1 ? `The line is the lowest of each ${duration(series.stepS)}. ` : '';
    setText(this.note, `${line}Grey marks gaps. Drag to zoom.`);
  }
}
