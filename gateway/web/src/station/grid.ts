import { el, setAttribute, setShown, setText } from '../ui/dom';
import { chooseLayout } from '../ward/layout';
import type { WardState } from '../ward/ward';
import { unitOf } from '../ward/words';
import type { Sweep } from '../wave/sweep';
import { Tile } from './tile';

/** The header and the alarm bar. Notices are left out, so that one never rearranges the tiles. */
const ABOVE_GRID_PX = 140;

/** Every bed, in order of id. Nothing that happens to a patient moves a tile. */
export class Grid {
  readonly root = el('div', 'grid');
  private readonly empty = el('p', 'grid-empty');
  private readonly tiles = new Map<string, Tile>();
  private readonly inView = new Set<Element>();
  private readonly observer = new IntersectionObserver((entries) => this.notice(entries));

  constructor() {
    this.root.append(this.empty);
    addEventListener('resize', () => this.layOut());
  }

  update({ beds, link }: WardState): void {
    if (beds.length !== this.tiles.size) this.place(beds.map(({ bed }) => bed.id));
    for (const state of beds) this.tiles.get(state.bed.id)?.update(state, link);
    setShown(this.empty, beds.length === 0);
    const waiting = 'No beds to show. A bed appears here once its bedside unit connects.';
    setText(this.empty, link === 'live' ? waiting : 'Connecting…');
  }

  sweepOf(bed: string): Sweep | undefined {
    return this.tiles.get(bed)?.sweep;
  }

  shownSweeps(): Sweep[] {
    const tiles = [...this.tiles.values()];
    return tiles.filter((tile) => this.inView.has(tile.root)).map((tile) => tile.sweep);
  }

  clear(): void {
    this.observer.disconnect();
    this.inView.clear();
    for (const tile of this.tiles.values()) tile.sweep.dispose();
    this.tiles.clear();
    this.root.replaceChildren(this.empty);
  }

  private place(ids: string[]): void {
    let previous: Element = this.empty;
    for (const id of ids) {
      let tile = this.tiles.get(id);
      if (!tile) {
        tile = new Tile(id, true);
        this.tiles.set(id, tile);
        this.observer.observe(tile.root);
        previous.after(tile.root);
      }
      previous = tile.root;
    }
    this.root.classList.toggle('one-unit', new Set(ids.map(unitOf)).size === 1);
    this.layOut();
  }

  private layOut(): void {
    const layout = chooseLayout(this.tiles.size, innerWidth, innerHeight - ABOVE_GRID_PX);
    this.root.style.setProperty('--columns', String(layout.columns));
    this.root.style.setProperty('--rows', String(layout.rows));
    this.root.classList.toggle('scrolls', layout.scrolls);
    setAttribute(this.root, 'data-shape', layout.shape);
  }

  private notice(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.inView.add(target);
      else this.inView.delete(target);
    }
    // A wave that is out of view is not drawn, and must not come back showing an old trace.
    for (const tile of this.tiles.values()) if (!this.inView.has(tile.root)) tile.sweep.wipe();
  }
}
