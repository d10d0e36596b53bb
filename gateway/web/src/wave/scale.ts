import { PLETH_HZ } from './playout';

/** Half of the weakest pulse that is measured, in percent. Less is not magnified to look like one. */
const LEAST_SPAN_PCT = 0.05;
/** The bounds close in over about this long, which is several of the slowest beats. */
const RELAX_S = 6;

/** Fits a wave of any strength between 0 and 1. */
export class Scale {
  private low = 0;
  private high = 0;

  fit(value: number): number {
    const relax = (this.high - this.low) / (RELAX_S * PLETH_HZ) / 2;
    this.low = Math.min(this.low + relax, value);
    this.high = Math.max(this.high - relax, value);
    const span = Math.max(this.high - this.low, LEAST_SPAN_PCT);
    return 0.5 + (value - (this.low + this.high) / 2) / span;
  }
}
