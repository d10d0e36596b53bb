import { button, el, link, setAttribute, setShown, setText } from '../ui/dom';
import { count, stopwatch } from '../ui/format';
import { icon } from '../ui/icons';
import { type ActiveAlarm, type AlarmGroup, sounds } from '../ward/alarms';
import { alarmDetail, alarmTitle, bedName, priorityMark } from '../ward/words';
import { wearAlarm } from './alarm_look';
import { bedHref } from './route';

/** About a person's reaction time. A press sooner than this was meant for the alarm before. */
const SETTLE_MS = 600;

function whose(group: AlarmGroup): string {
  if (group.length > 1) return count(group.length, 'bed');
  return group[0].bed ? bedName(group[0].bed) : 'System';
}

function detail(alarm: ActiveAlarm): string {
  if (alarm.state === 'acknowledged') {
    return alarm.acknowledged_by ? `Acknowledged by ${alarm.acknowledged_by}` : 'Acknowledged';
  }
  if (alarm.state === 'latched') return `Ended unseen. ${alarmDetail(alarm)}`;
  if (alarm.state === 'escalated') return `Unanswered. ${alarmDetail(alarm)}`;
  return alarmDetail(alarm);
}

/** A place in the alarm bar, and whichever alarm now holds it. */
export class AlarmCard {
  readonly root: HTMLElement;
  private readonly mark = el('span', 'mark');
  private readonly bed = el('span', 'card-bed');
  private readonly title = el('span', 'card-title');
  private readonly age = el('span', 'card-age');
  private readonly detail = el('span', 'card-detail');
  private readonly text = link('card-text', '');
  private readonly button = button('card-button', () => this.press(), icon('check'));
  private group: AlarmGroup | undefined;
  private heldSinceMs = 0;

  constructor(private readonly acknowledge: (group: AlarmGroup) => void) {
    this.text.append(
      el('span', 'card-line', this.mark, this.bed, this.title),
      el('span', 'card-line', this.age, this.detail),
    );
    this.button.append(el('span', '', 'Acknowledge'));
    this.button.ariaLabel = 'Acknowledge';
    this.root = el('li', 'card', this.text, this.button, icon('paused'));
  }

  update(group: AlarmGroup, mayAcknowledge: boolean, nowMs: number): void {
    const [alarm] = group;
    if (alarm.id !== this.group?.[0].id) this.heldSinceMs = nowMs;
    this.group = group;
    wearAlarm(this.root, alarm);
    setAttribute(this.root, 'data-state', alarm.state);
    setText(this.mark, priorityMark(alarm));
    setText(this.bed, whose(group));
    setText(this.title, alarmTitle(alarm));
    setText(this.age, stopwatch(alarm.ageMs));
    setText(this.detail, detail(alarm));
    setAttribute(this.text, 'title', alarm.message);
    const opens = group.length === 1 && alarm.bed !== '';
    setAttribute(this.text, 'href', opens ? bedHref(alarm.bed) : undefined);
    setShown(this.button, sounds(alarm) && (mayAcknowledge || alarm.local));
    setAttribute(this.button, 'disabled', nowMs - this.heldSinceMs < SETTLE_MS ? '' : undefined);
  }

  press(): void {
    if (this.group && !this.button.hidden && !this.button.disabled) this.acknowledge(this.group);
  }
}
