import { type ActiveAlarm, type Priority, priorityOf, sounds } from '../ward/alarms';
import { PAUSE_MS } from '../ward/clock';

export interface Tone {
  priority: Priority | undefined;
  /** An alarm of this priority has just begun to sound, and must not wait for the next burst. */
  anew: boolean;
}

/** Decides which tone the station makes. */
export class Annunciator {
  private sounding = new Set<string>();
  private pausedUntilMs = 0;

  /**
   * `alarms` are most urgent first. A `blind` station has lost its link or its session, which is as
   * urgent as anything that it may be missing.
   */
  decide(alarms: ActiveAlarm[], blind: boolean, nowMs: number): Tone {
    if (blind) return { priority: this.pausedMs(nowMs) > 0 ? undefined : 'high', anew: false };
    this.pausedUntilMs = 0;
    const first = alarms.find(sounds);
    const priority = first && priorityOf(first);
    const loudest = alarms.filter((alarm) => sounds(alarm) && priorityOf(alarm) === priority);
    const anew = loudest.some((alarm) => !this.sounding.has(alarm.id));
    this.sounding = new Set(loudest.map((alarm) => alarm.id));
    return { priority, anew };
  }

  /** Quiets a blind station for a while. The pause ends early if it can see again. */
  pause(nowMs: number): void {
    this.pausedUntilMs = nowMs + PAUSE_MS;
  }

  /** How much of the pause is left. */
  pausedMs(nowMs: number): number {
    return Math.max(this.pausedUntilMs - nowMs, 0);
  }
}
