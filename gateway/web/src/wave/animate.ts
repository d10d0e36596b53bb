import type { Sweep } from './sweep';

/** Small waves move a pixel or two in a frame even at the slower rate. */
const FEW_WAVES = 16;
const FRAME_FOR_FEW_MS = 40;
const FRAME_FOR_MANY_MS = 100;
/** After a longer wait than this, as in a hidden tab, what is on the screen is old. */
const STALE_MS = 3_000;

/** Draws whichever waves are on show, for the life of the page. */
export function animate(shown: () => Sweep[]): void {
  let lastMs = performance.now();
  const frame = (nowMs: number) => {
    const sweeps = shown();
    const waitMs = sweeps.length > FEW_WAVES ? FRAME_FOR_MANY_MS : FRAME_FOR_FEW_MS;
    setTimeout(() => requestAnimationFrame(frame), waitMs - 8);
    for (const sweep of sweeps) {
      if (nowMs - lastMs > STALE_MS) sweep.wipe();
      else sweep.draw(Math.max(nowMs - lastMs, 0) / 1000);
    }
    lastMs = nowMs;
  };
  requestAnimationFrame(frame);
}
