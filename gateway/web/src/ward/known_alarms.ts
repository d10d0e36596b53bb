import type { Alarm, Bed, Reading } from '../api/types';
import type { ActiveAlarm } from './alarms';
import { PAUSE_MS } from './clock';
import { hasNumbers, isWatched } from './face';
import { isPastLimit, vitalOf, withWorst } from './limits';

interface Known {
  alarm: Alarm;
  /** When its first event came, and its latest. */
  firstMs: number;
  latestMs: number;
  /** The gateway has forgotten it along with its bed, so no event may ever end it. */
  stranded: boolean;
}

/** A different id is not enough: a processor that cannot reach the database does not know the stay. */
function isOfEarlierStay(alarm: Alarm, { stay }: Bed): boolean {
  return alarm.stay_id !== stay?.id && Date.parse(stay?.start ?? '') > Date.parse(alarm.onset);
}

/** The alarms that the live stream has reported, and that have not ended. */
export class KnownAlarms {
  private readonly known = new Map<string, Known>();
  /** What the snapshot under way has named so far. */
  private named: { beds: Set<string>; alarms: Set<string> } | undefined;

  startSnapshot(): void {
    this.named = { beds: new Set(), alarms: new Set() };
  }

  /**
   * A gateway that starts while a processor is away leaves out that processor's beds. That is a loss
   * of signal, which never ends a physiological alarm.
   */
  endSnapshot(): void {
    if (!this.named) return;
    for (const [id, known] of this.known) {
      if (this.named.alarms.has(id) || known.stranded) continue;
      if (known.alarm.technical || this.named.beds.has(known.alarm.bed)) this.known.delete(id);
      else known.stranded = true;
    }
    this.named = undefined;
  }

  takeBed(bed: Bed): void {
    this.named?.beds.add(bed.id);
    for (const { alarm } of this.of(bed.id)) {
      if (!isWatched(bed) || isOfEarlierStay(alarm, bed)) this.endStranded(alarm.id);
    }
  }

  takeEvent(event: Alarm, nowMs: number): void {
    this.named?.alarms.add(event.id);
    if (event.state === 'cleared' || event.from_backlog) {
      this.known.delete(event.id);
      return;
    }
    const before = this.known.get(event.id);
    // A snapshot repeats the last event, which may be older than the worst reading.
    const alarm = withWorst(event, before?.alarm.value);
    const firstMs = before?.firstMs ?? nowMs;
    this.known.set(event.id, { alarm, firstMs, latestMs: nowMs, stranded: false });
  }

  takeReading(bed: string, reading: Reading): void {
    if (!hasNumbers(reading)) return;
    for (const known of this.of(bed)) {
      const { alarm } = known;
      if (!isPastLimit(alarm, reading)) this.endStranded(alarm.id);
      else if (alarm.state !== 'latched') known.alarm = withWorst(alarm, vitalOf(alarm, reading));
    }
  }

  /** Any other alarm is the server's to end. */
  endStranded(id: string): void {
    if (this.known.get(id)?.stranded) this.known.delete(id);
  }

  /** `timeMs` is the gateway's wall clock. */
  list(nowMs: number, timeMs: number): ActiveAlarm[] {
    // A fast replay's times can lie in the future, but an event is at least as old as our news.
    const age = (time: string, arrivedMs: number) =>
      Math.max(timeMs - Date.parse(time) || 0, nowMs - arrivedMs);
    return [...this.known.values()].map(({ alarm, firstMs, latestMs, stranded }) => {
      const pauseIsOver =
        stranded && alarm.state === 'acknowledged' && age(alarm.time, latestMs) >= PAUSE_MS;
      const state = pauseIsOver ? 'raised' : alarm.state;
      return { ...alarm, state, ageMs: age(alarm.onset, firstMs), local: stranded };
    });
  }

  private of(bed: string): Known[] {
    return [...this.known.values()].filter(({ alarm }) => alarm.bed === bed);
  }
}
