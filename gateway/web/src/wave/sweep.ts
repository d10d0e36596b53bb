import { el, themeColour } from '../ui/dom';
import { PLETH_HZ, Playout } from './playout';
import { Scale } from './scale';

/** About the 25 mm/s of a bedside monitor, but never too few beats to judge, or too many. */
const PX_PER_S = 80;
const FEWEST_S = 4;
const MOST_S = 12;
const ERASER_S = 0.3;

export type Ink = 'wave' | 'wave-doubtful';

/**
 * A pleth wave that sweeps from left to right. A frame draws only the few samples that are new and
 * rubs out a strip ahead of them, so its cost does not grow with the wave's size.
 */
export class Sweep {
  readonly canvas = el('canvas', 'sweep');
  private readonly pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
  private readonly playout = new Playout();
  private scale = new Scale();
  private readonly observer = new ResizeObserver(() => this.resize());
  private ink: Ink | undefined;
  private stepPx = 0;
  private x = 0;
  private y: number | undefined;

  constructor() {
    this.observer.observe(this.canvas);
  }

  /** Without ink the wave is wiped, and samples are ignored. */
  setInk(ink: Ink | undefined): void {
    if (ink === this.ink) return;
    this.ink = ink;
    if (ink) this.pen.strokeStyle = themeColour(ink);
    else this.wipe();
  }

  push(values: number[]): void {
    if (!this.ink) return;
    this.scale.observe(values);
    if (this.scale.isReady) this.playout.push(values);
  }

  draw(elapsedS: number): void {
    const values = this.playout.take(elapsedS);
    if (values.length === 0 || this.stepPx === 0) return;
    const { pen } = this;
    const { width, height } = this.canvas;
    const marginPx = height * 0.06 + pen.lineWidth;
    const erasePx = (values.length + ERASER_S * PLETH_HZ) * this.stepPx;
    pen.clearRect(Math.ceil(this.x + pen.lineWidth), 0, Math.ceil(erasePx), height);
    if (this.x + erasePx > width) pen.clearRect(0, 0, Math.ceil(this.x + erasePx - width), height);
    pen.beginPath();
    if (this.y !== undefined) pen.moveTo(this.x, this.y);
    for (const value of values) {
      this.x += this.stepPx;
      this.y = height - marginPx - this.scale.fit(value) * (height - 2 * marginPx);
      if (this.x > width) {
        this.x = 0;
        pen.moveTo(this.x, this.y);
      }
      pen.lineTo(this.x, this.y);
    }
    pen.stroke();
  }

  wipe(): void {
    this.pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    this.playout.clear();
    this.scale = new Scale();
    this.x = 0;
    this.y = undefined;
  }

  dispose(): void {
    this.observer.disconnect();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.canvas.width = Math.round(clientWidth * devicePixelRatio);
    this.canvas.height = Math.round(clientHeight * devicePixelRatio);
    const acrossS = Math.min(Math.max(clientWidth / PX_PER_S, FEWEST_S), MOST_S);
    this.stepPx = this.canvas.width / (acrossS * PLETH_HZ);
    this.pen.lineWidth = (clientHeight > 60 ? 2.25 : 1.4) * devicePixelRatio;
    this.pen.lineJoin = 'round';
    this.pen.lineCap = 'round';
    if (this.ink) this.pen.strokeStyle = themeColour(this.ink);
    this.wipe();
  }
}
