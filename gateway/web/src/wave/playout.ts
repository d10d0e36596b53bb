export const PLETH_HZ = 62.5;

/** Blocks come about 0.4 s apart. This much in hand keeps the pen moving between them. */
const AIM_SAMPLES = 0.5 * PLETH_HZ;
/** A wave further behind than this, after a stall or in a fast replay, skips ahead. */
export const MOST_SAMPLES = 2 * PLETH_HZ;
/** How much the pen may hurry or dawdle to get back to the aim: too little to see. */
const MOST_CORRECTION = 0.15;

/** Turns samples that arrive in bursts into a steady flow. */
export class Playout {
  private queue: number[] = [];
  private owed = 0;

  push(values: number[]): void {
    this.queue = this.queue.concat(values);
    if (this.queue.length > MOST_SAMPLES) this.queue = this.queue.slice(-Math.round(AIM_SAMPLES));
  }

  /** The samples that have fallen due. */
  take(elapsedS: number): number[] {
    const surplus = Math.min(this.queue.length / AIM_SAMPLES - 1, 1);
    this.owed += elapsedS * PLETH_HZ * (1 + MOST_CORRECTION * surplus);
    const due = Math.floor(this.owed);
    this.owed -= due;
    return this.queue.splice(0, due);
  }

  clear(): void {
    this.queue = [];
  }
}
