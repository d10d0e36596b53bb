import { el, link, setAttribute, setText } from '../ui/dom';
import { faceOf } from '../ward/face';
import type { WardState } from '../ward/ward';
import { bedName, placeOf, priorityMark, unitOf } from '../ward/words';
import { wearAlarm } from './alarm_look';
import { bedHref } from './route';

/** With more beds than this, the rail has two columns of smaller entries. */
const ROOMY_BEDS = 12;

interface Entry {
  root: HTMLElement;
  mark: HTMLElement;
  spo2: HTMLElement;
}

/** Keeps every bed's SpO2 and alarm in sight while one bed is open. */
export class Rail {
  readonly root = el('nav', 'rail');
  private entries: Entry[] = [];

  update({ beds, link: linkState }: WardState, openId: string): void {
    if (beds.length !== this.entries.length) this.place(beds.map(({ bed }) => bed.id));
    beds.forEach((state, index) => {
      const { root, mark, spo2 } = this.entries[index] as Entry;
      const [alarm] = state.alarms;
      wearAlarm(root, alarm);
      setAttribute(root, 'aria-current', state.bed.id === openId ? 'page' : undefined);
      setText(mark, alarm ? priorityMark(alarm) : '');
      setText(spo2, faceOf(state, linkState).spo2);
    });
  }

  clear(): void {
    this.place([]);
  }

  private place(ids: string[]): void {
    const label = new Set(ids.map(unitOf)).size > 1 ? bedName : placeOf;
    this.entries = ids.map((id) => {
      const [mark, spo2] = [el('span', 'mark'), el('b')];
      const root = link('rail-bed', bedHref(id), el('span', 'rail-place', label(id)), mark, spo2);
      return { root, mark, spo2 };
    });
    this.root.ariaLabel = 'SpO2 of every bed';
    this.root.classList.toggle('crowded', ids.length > ROOMY_BEDS);
    this.root.replaceChildren(el('h2', '', 'Ward SpO2'), ...this.entries.map(({ root }) => root));
  }
}
