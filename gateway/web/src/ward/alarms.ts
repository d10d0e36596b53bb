import type { Alarm } from '../api/types';

export type Priority = 'low' | 'medium' | 'high';

export interface ActiveAlarm extends Alarm {
  ageMs: number;
  /** Raised or kept by this station, and unknown to the server. */
  local: boolean;
}

/** What the bar shows as one: an alarm, or the same system fault on many beds. */
export type AlarmGroup = [ActiveAlarm, ...ActiveAlarm[]];

const RANK: Record<Priority, number> = { low: 1, medium: 2, high: 3 };

/** A priority from a later release is taken to be the highest. */
export function priorityOf(alarm: Alarm): Priority {
  return alarm.priority === 'low' || alarm.priority === 'medium' ? alarm.priority : 'high';
}

/** A state from a later release sounds. */
export function sounds(alarm: Alarm): boolean {
  return alarm.state !== 'acknowledged' && alarm.state !== 'cleared';
}

/** Unacknowledged first, then by priority, then the patient before the equipment, then oldest. */
export function byUrgency(a: ActiveAlarm, b: ActiveAlarm): number {
  return (
    Number(sounds(b)) - Number(sounds(a)) ||
    RANK[priorityOf(b)] - RANK[priorityOf(a)] ||
    Number(a.technical) - Number(b.technical) ||
    Math.round(b.ageMs - a.ageMs)
  );
}

/** Keeps the order. A group stands where its first alarm did. */
export function groupAlarms(alarms: ActiveAlarm[]): AlarmGroup[] {
  const groups = new Map<string, AlarmGroup>();
  for (const alarm of alarms) {
    const shared =
      alarm.bed !== '' && (alarm.kind === 'system_fault' || (alarm.local && alarm.technical));
    const key = shared ? `${sounds(alarm)} ${alarm.message}` : alarm.id;
    const group = groups.get(key);
    if (group) group.push(alarm);
    else groups.set(key, [alarm]);
  }
  return [...groups.values()];
}
