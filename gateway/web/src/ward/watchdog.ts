import type { ActiveAlarm } from './alarms';
import { PAUSE_MS } from './clock';
import { hasNumbers, isWatched } from './face';
import type { BedState } from './ward';

/** The server promises an alarm within 20 s of a bed's last good reading. This allows it 10 more. */
export const UNEXPLAINED_MS = 30_000;

/** The station's own alarm for a monitored bed that has neither numbers nor an alarm. */
export class Watchdog {
  private quiet = new Map<string, { sinceMs: number; pausedUntilMs: number }>();

  check(beds: BedState[], reported: ActiveAlarm[], nowMs: number): ActiveAlarm[] {
    const alarming = new Set(reported.map((alarm) => alarm.bed));
    this.quiet = new Map(
      beds
        .filter(({ bed, reading }) => isWatched(bed) && !hasNumbers(reading))
        .filter(({ bed }) => !alarming.has(bed.id))
        .map(({ bed }) => [bed.id, this.quiet.get(bed.id) ?? { sinceMs: nowMs, pausedUntilMs: 0 }]),
    );
    return [...this.quiet]
      .filter(([, { sinceMs }]) => nowMs - sinceMs >= UNEXPLAINED_MS)
      .map(([bed, { sinceMs, pausedUntilMs }]) => ({
        id: `station:${bed}`,
        bed,
        kind: 'not_monitored',
        state: nowMs < pausedUntilMs ? 'acknowledged' : 'raised',
        priority: 'medium',
        technical: true,
        onset: '',
        time: '',
        message: 'This station gets no numbers from the bed. Check the patient.',
        ageMs: nowMs - sinceMs - UNEXPLAINED_MS,
        local: true,
      }));
  }

  pause(bed: string, nowMs: number): void {
    const quiet = this.quiet.get(bed);
    if (quiet) quiet.pausedUntilMs = nowMs + PAUSE_MS;
  }
}
