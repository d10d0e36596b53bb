/**
 * How long each message of a stream was held up, in a queue or by a stalled page, compared with the
 * quickest so far. The two clocks need not agree.
 */
export class Lateness {
  private quickestMs = Number.POSITIVE_INFINITY;

  of(sentMs: number, arrivedMs: number): number {
    const tookMs = arrivedMs - sentMs;
    this.quickestMs = Math.min(this.quickestMs, tookMs);
    return tookMs - this.quickestMs;
  }
}
