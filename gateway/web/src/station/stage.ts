import type { LiveUpdate } from '../api/types';
import { BedView } from '../bed/view';
import { el, setShown } from '../ui/dom';
import { Sheet } from '../ui/sheet';
import type { WardState } from '../ward/ward';
import { animate } from '../wave/animate';
import { Grid } from './grid';
import { Rail } from './rail';
import { openBed, WARD_HREF } from './route';

/** The part of the screen under the alarm bar: the grid, or one bed with the others beside it. */
export class Stage {
  readonly root: HTMLElement;
  readonly sheet = new Sheet();
  private readonly grid = new Grid();
  private readonly rail = new Rail();
  private view: BedView | undefined;
  private viewKey: string | undefined;

  constructor() {
    this.root = el('main', 'stage', this.grid.root, this.rail.root, this.sheet.root);
    animate(() => (this.view ? [this.view.tile.sweep] : this.grid.shownSweeps()));
    addEventListener('keydown', (event) => {
      if (event.key === 'Escape' && this.view) location.hash = WARD_HREF;
    });
  }

  update(ward: WardState, mayAct: boolean): void {
    const id = openBed();
    const open = ward.beds.find(({ bed }) => bed.id === id);
    // A new stay gets a new view, so nothing of one patient is left on show under the next.
    const key = open && JSON.stringify([id, open.bed.stay?.id, mayAct]);
    if (key !== this.viewKey) {
      this.closeView();
      this.viewKey = key;
      this.view = open && new BedView(open.bed, mayAct, this.sheet);
      if (this.view) this.rail.root.after(this.view.root);
    }
    setShown(this.grid.root, !open);
    setShown(this.rail.root, open !== undefined);
    if (open) {
      this.view?.update(open, ward.link);
      this.rail.update(ward, open.bed.id);
    } else {
      this.grid.update(ward);
    }
  }

  takePleth(pleth: LiveUpdate['pleth']): void {
    for (const { bed, values } of pleth) {
      if (!this.view) this.grid.sweepOf(bed)?.push(values);
      else if (bed === this.view.id) this.view.tile.sweep.push(values);
    }
  }

  /** Forgets every bed. */
  clear(): void {
    this.closeView();
    this.grid.clear();
    this.rail.clear();
  }

  private closeView(): void {
    this.sheet.close();
    this.view?.dispose();
    this.view = undefined;
    this.viewKey = undefined;
  }
}
