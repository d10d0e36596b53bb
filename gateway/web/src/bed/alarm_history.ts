import type { Alarm } from '../api/types';
import { button, el, fill } from '../ui/dom';
import { duration, exactTime, shortDate } from '../ui/format';
import { priorityOf } from '../ward/alarms';
import { alarmDetail, alarmTitle, priorityMark } from '../ward/words';
import { MOST_ALARMS } from './history';
import { toSeconds } from './trend_series';

export function priorityBadge(alarm: Alarm): HTMLElement {
  const badge = el('span', 'mark badge', priorityMark(alarm));
  badge.dataset.priority = priorityOf(alarm);
  badge.title = `${priorityOf(alarm)} priority`;
  return badge;
}

export function acknowledgement(alarm: Alarm): string {
  if (alarm.from_backlog) return 'Found afterwards; it did not sound';
  if (!alarm.acknowledged_by) return 'Not acknowledged';
  const at = exactTime(Date.parse(alarm.acknowledged_at ?? ''));
  return `Acknowledged by ${alarm.acknowledged_by} at ${at}`;
}

export function outcome(alarm: Alarm): string {
  if (alarm.state === 'latched') return 'Ended unseen';
  if (alarm.state !== 'cleared') return 'Active';
  // A replay's onset is by the signal's clock, and may be later than a person's acknowledgement.
  const lastedS = toSeconds(alarm.time) - toSeconds(alarm.onset);
  return lastedS >= 0 ? `Cleared after ${duration(lastedS)}` : 'Cleared';
}

export function listNote(alarms: Alarm[]): HTMLElement | undefined {
  if (alarms.length === 0) return el('p', 'hint', 'No alarms in this period.');
  if (alarms.length < MOST_ALARMS) return undefined;
  return el('p', 'hint', `These are the newest ${MOST_ALARMS}. Choose a shorter period for more.`);
}

/** The alarms of the period on show. Each opens the waveform around it. */
export class AlarmHistory {
  readonly root = el('div', 'entries');
  private shown = '';

  constructor(private readonly open: (alarm: Alarm) => void) {}

  /** Undefined means that they could not be read. */
  show(alarms: Alarm[] | undefined): void {
    // Rebuilding the same rows would take away the focus, or a click.
    const key = JSON.stringify(alarms ?? null);
    if (key === this.shown) return;
    this.shown = key;
    if (alarms) fill(this.root, ...alarms.map((alarm) => this.row(alarm)), listNote(alarms));
    else fill(this.root, el('p', 'problem', 'The alarm history is unavailable.'));
  }

  private row(alarm: Alarm): HTMLElement {
    const onsetMs = Date.parse(alarm.onset);
    const row = button(
      'entry',
      () => this.open(alarm),
      el(
        'span',
        'entry-head',
        priorityBadge(alarm),
        el('b', '', alarmTitle(alarm)),
        el('time', '', `${shortDate(onsetMs)} ${exactTime(onsetMs)}`),
      ),
      el('span', '', alarmDetail(alarm)),
      el('span', 'hint', `${outcome(alarm)} · ${acknowledgement(alarm)}`),
    );
    row.title = 'Show the waveform';
    return row;
  }
}
