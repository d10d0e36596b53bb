import { PLETH_HZ } from './playout';

/** Half of the weakest pulse that is measured, in percent. Less is not magnified to look like one. */
const LEAST_SPAN_PCT = 0.05;
/** The scale holds this much of the wave, which is more than the slowest beat. */
const WINDOW_SAMPLES = Math.round(3 * PLETH_HZ);
/** Most of an ordinary beat. */
const READY_SAMPLES = 0.75 * PLETH_HZ;
/** The share of the way to a new scale that is covered with each sample: no step is seen. */
const EASING = 0.08;

/** Fits a wave of any strength between 0 and 1. It sees each sample before that is drawn. */
export class Scale {
  private recent: number[] = [];
  private aim = { middle: 0, span: LEAST_SPAN_PCT };
  private present: typeof this.aim | undefined;

  get isReady(): boolean {
    return this.recent.length >= READY_SAMPLES;
  }

  observe(values: number[]): void {
    this.recent = this.recent.concat(values).slice(-WINDOW_SAMPLES);
    if (!this.isReady) return;
    const [low, high] = [Math.min(...this.recent), Math.max(...this.recent)];
    this.aim = { middle: (low + high) / 2, span: Math.max(high - low, LEAST_SPAN_PCT) };
  }

  fit(value: number): number {
    this.present ??= { ...this.aim };
    this.present.middle += EASING * (this.aim.middle - this.present.middle);
    this.present.span += EASING * (this.aim.span - this.present.span);
    return Math.min(Math.max(0.5 + (value - this.present.middle) / this.present.span, 0), 1);
  }
}
