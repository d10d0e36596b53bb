import type { Priority } from '../ward/alarms';
import { BURSTS, burstLengthS, synthesize } from './bursts';

/** Over twice the highest overtone. */
const RATE_HZ = 22_050;
/** An audio clock that stands still for this long has lost its device. */
const STALLED_MS = 4_000;
/** A backstop is not moved by less than this, since each move makes a new node. */
const BACKSTOP_SLACK_S = 0.5;

/**
 * Plays the alarm tones. Each is a loop on the audio thread, so it keeps its rhythm in a background
 * tab, whose timers the browser slows to as little as one a minute.
 */
export class Speaker {
  private readonly context = new AudioContext();
  private readonly loops = new Map<Priority, AudioBuffer>();
  private playing: { priority: Priority; node: AudioBufferSourceNode; atS: number } | undefined;
  private backstop: { node: AudioBufferSourceNode; atS: number } | undefined;
  private progress = { clockS: -1, seenMs: 0 };

  constructor() {
    // A browser lets a page make sound only once somebody has touched it.
    for (const gesture of ['click', 'keydown', 'touchend']) {
      addEventListener(gesture, () => void this.context.resume(), { capture: true });
    }
  }

  get priority(): Priority | undefined {
    return this.playing?.priority;
  }

  /** Whether a tone would reach the sound device. Nothing tells a page that this is muted. */
  works(nowMs: number): boolean {
    const clockS = this.context.currentTime;
    if (clockS !== this.progress.clockS) this.progress = { clockS, seenMs: nowMs };
    return this.context.state === 'running' && nowMs - this.progress.seenMs < STALLED_MS;
  }

  /** With `anew`, a tone that is between bursts starts its next at once. */
  play(priority: Priority | undefined, anew: boolean): void {
    if (priority === this.priority && !(anew && this.isBetweenBursts())) return;
    this.playing?.node.stop();
    const atS = this.context.currentTime;
    this.playing = priority && { priority, node: this.start(priority, atS), atS };
  }

  /**
   * Sounds the high tone after `delayMs`, or never, unless it is called again first. This needs no
   * script to run, so it is heard even if the page has hung.
   */
  soundUnlessCalledWithin(delayMs: number | undefined): void {
    const atS = delayMs === undefined ? undefined : this.context.currentTime + delayMs / 1000;
    if (atS && this.backstop && Math.abs(atS - this.backstop.atS) < BACKSTOP_SLACK_S) return;
    this.backstop?.node.stop();
    this.backstop = atS ? { node: this.start('high', atS), atS } : undefined;
  }

  /** One burst, for checking the volume. */
  test(): void {
    const atS = this.context.currentTime;
    this.start('low', atS).stop(atS + burstLengthS(BURSTS.low));
  }

  private isBetweenBursts(): boolean {
    if (!this.playing) return false;
    const burst = BURSTS[this.playing.priority];
    return (this.context.currentTime - this.playing.atS) % burst.everyS > burstLengthS(burst);
  }

  private start(priority: Priority, atS: number): AudioBufferSourceNode {
    const node = new AudioBufferSourceNode(this.context, {
      buffer: this.loop(priority),
      loop: true,
    });
    node.connect(this.context.destination);
    node.onended = () => node.disconnect();
    node.start(atS);
    return node;
  }

  private loop(priority: Priority): AudioBuffer {
    let buffer = this.loops.get(priority);
    if (!buffer) {
      const samples = synthesize(BURSTS[priority], RATE_HZ);
      buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE_HZ });
      buffer.getChannelData(0).set(samples);
      this.loops.set(priority, buffer);
    }
    return buffer;
  }
}
