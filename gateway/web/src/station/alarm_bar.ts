import { button, el, setAttribute, setShown, setText } from '../ui/dom';
import { type AlarmGroup, groupAlarms } from '../ward/alarms';
import type { WardState } from '../ward/ward';
import { AlarmCard } from './alarm_card';
import { wearAlarm } from './alarm_look';

/** Room for a bed, the longest title and the button. */
const CARD_PX = 400;

function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest('form') !== null;
}

/** The active alarms, most urgent first. Its height never changes, so no alarm moves a tile. */
export class AlarmBar {
  readonly root: HTMLElement;
  private readonly list = el('ol', 'cards');
  private readonly calm = el('p', 'bar-calm');
  private readonly more = button('bar-more', () => this.toggle());
  private readonly cards: AlarmCard[] = [];
  private expanded = false;

  constructor(private readonly acknowledge: (group: AlarmGroup) => void) {
    this.root = el('section', 'bar', el('div', 'bar-tray', this.calm, this.list, this.more));
    this.root.ariaLabel = 'Active alarms';
    addEventListener('keydown', (event) => {
      const plain = !(event.repeat || event.ctrlKey || event.metaKey || event.altKey);
      if (plain && event.key?.toLowerCase() === 'a' && !isTyping(event.target)) {
        this.cards[0]?.press();
      }
    });
  }

  update({ alarms, link }: WardState, mayAct: boolean, nowMs: number): void {
    const groups = groupAlarms(alarms);
    const places = Math.max(Math.floor(innerWidth / CARD_PX), 1);
    if (groups.length <= places) this.expanded = false;
    const shown = this.expanded ? groups : groups.slice(0, places);
    for (const card of this.cards.splice(shown.length)) card.root.remove();
    shown.forEach((group, index) => {
      (this.cards[index] ?? this.addCard()).update(group, mayAct && link === 'live', nowMs);
    });
    this.list.style.setProperty('--places', String(places));
    setShown(this.list, groups.length > 0);
    setShown(this.calm, groups.length === 0);
    setText(this.calm, link === 'live' ? 'No active alarms' : 'Alarms are unknown');
    setShown(this.more, groups.length > places);
    setText(this.more, this.expanded ? 'Fewer' : `+${groups.length - places}`);
    setAttribute(this.more, 'aria-expanded', String(this.expanded));
    wearAlarm(this.more, this.expanded ? undefined : groups[places]?.[0]);
  }

  private toggle(): void {
    this.expanded = !this.expanded;
  }

  private addCard(): AlarmCard {
    const card = new AlarmCard(this.acknowledge);
    this.cards.push(card);
    this.list.append(card.root);
    return card;
  }
}
