export interface Layout {
  columns: number;
  rows: number;
  /** `wide` has the wave beside the numbers, and `stacked` under them. */
  shape: 'wide' | 'stacked';
  /** Whether the beds are too many to be legible on one screen. */
  scrolls: boolean;
}

/** The width over the height at which a stacked tile's numbers fill it both ways. */
const STACKED_ASPECT = 2.1;
const WIDE_ASPECT = 3;
/** Under this height a tile's limits cannot be read at arm's length. */
const SMALLEST_PX = 54;
const SCROLLING_WIDTH_PX = 200;

/** The grid that gives `count` tiles the largest numbers, with a dislike for empty cells. */
export function chooseLayout(count: number, widthPx: number, heightPx: number): Layout {
  let best: Layout | undefined;
  let bestScore = 0;
  for (let columns = 1; columns <= Math.max(count, 1); columns++) {
    // A lone row would give numbers as tall as the screen.
    const rows = Math.max(Math.ceil(count / columns), 2);
    const [tileWidthPx, tileHeightPx] = [widthPx / columns, heightPx / rows];
    const sizePx = Math.min(tileWidthPx / STACKED_ASPECT, tileHeightPx);
    const score = sizePx * (Math.max(count, 1) / (columns * rows)) ** 3;
    if (sizePx < SMALLEST_PX || score <= bestScore) continue;
    const shape = tileWidthPx / tileHeightPx >= WIDE_ASPECT ? 'wide' : 'stacked';
    best = { columns, rows, shape, scrolls: false };
    bestScore = score;
  }
  const columns = Math.max(Math.floor(widthPx / SCROLLING_WIDTH_PX), 1);
  return best ?? { columns, rows: Math.ceil(count / columns), shape: 'stacked', scrolls: true };
}
