import type { Alarm, Bed, LiveUpdate, Reading } from '../api/types';
import { type ActiveAlarm, byUrgency } from './alarms';
import { SILENCE_MS } from './clock';
import { Watchdog } from './watchdog';

export interface BedState {
  bed: Bed;
  /** Absent unless it is fresh. */
  reading: Reading | undefined;
  /** Most urgent first. */
  alarms: ActiveAlarm[];
}

export interface WardState {
  link: 'connecting' | 'live' | 'lost';
  silentMs: number;
  /** The gateway's wall clock. */
  timeMs: number;
  /** In order of id, with numbers in their natural order. */
  beds: BedState[];
  /** Most urgent first. While the link is lost, they are the last that were known. */
  alarms: ActiveAlarm[];
}

export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** The ward as the live stream has described it. Times are those of `nowMs`. */
export class Ward {
  readonly watchdog = new Watchdog();
  private readonly beds = new Map<string, Bed>();
  private order: string[] = [];
  private readonly readings = new Map<string, { reading: Reading; arrivedMs: number }>();
  private readonly alarms = new Map<string, { alarm: Alarm; arrivedMs: number }>();
  /** During a snapshot: the alarms that it has not mentioned yet. */
  private unconfirmed: Set<string> | undefined = new Set();
  private everLive = false;
  private heardAtMs: number;
  private clockLeadMs: number;

  constructor(nowMs: number, wallMs: number) {
    this.heardAtMs = nowMs;
    this.clockLeadMs = wallMs - nowMs;
  }

  /** A new stream has opened. Beds that it leaves out keep their place, without numbers. */
  expectSnapshot(): void {
    this.unconfirmed = new Set(this.alarms.keys());
  }

  apply(update: LiveUpdate, nowMs: number): void {
    if (update.time) this.clockLeadMs = Date.parse(update.time) - nowMs;
    for (const bed of update.beds) {
      if (this.beds.get(bed.id)?.stay?.id !== bed.stay?.id) this.readings.delete(bed.id);
      this.beds.set(bed.id, bed);
    }
    if (this.order.length !== this.beds.size) this.order = [...this.beds.keys()].sort(naturalOrder);
    for (const { bed, reading } of update.readings) {
      this.readings.set(bed, { reading, arrivedMs: nowMs });
    }
    for (const alarm of update.alarms) this.takeAlarm(alarm, nowMs);
    if (update.snapshot_complete) {
      for (const id of this.unconfirmed ?? []) this.alarms.delete(id);
      this.unconfirmed = undefined;
      this.everLive = true;
    }
    // Until the snapshot is whole an alarm may be missing, so the link does not count as heard.
    if (!this.unconfirmed) this.heardAtMs = nowMs;
  }

  state(nowMs: number): WardState {
    const silentMs = nowMs - this.heardAtMs;
    const link = silentMs >= SILENCE_MS ? 'lost' : this.everLive ? 'live' : 'connecting';
    const timeMs = nowMs + this.clockLeadMs;
    const beds = new Map<string, BedState>();
    for (const id of this.order) {
      const latest = this.readings.get(id);
      const fresh = link === 'live' && latest && nowMs - latest.arrivedMs < SILENCE_MS;
      const bed = this.beds.get(id) as Bed;
      beds.set(id, { bed, reading: fresh ? latest.reading : undefined, alarms: [] });
    }
    const reported = [...this.alarms.values()].map(({ alarm, arrivedMs }) => ({
      ...alarm,
      // A fast replay's onset can lie in the future, but the alarm is at least as old as our news.
      ageMs: Math.max(timeMs - Date.parse(alarm.onset) || 0, nowMs - arrivedMs),
      local: false,
    }));
    const watched = link === 'live' ? [...beds.values()] : [];
    const alarms = [...reported, ...this.watchdog.check(watched, reported, nowMs)].sort(byUrgency);
    for (const alarm of alarms) beds.get(alarm.bed)?.alarms.push(alarm);
    return { link, silentMs, timeMs, beds: [...beds.values()], alarms };
  }

  private takeAlarm(alarm: Alarm, nowMs: number): void {
    this.unconfirmed?.delete(alarm.id);
    if (alarm.state === 'cleared' || alarm.from_backlog) {
      this.alarms.delete(alarm.id);
    } else {
      const arrivedMs = this.alarms.get(alarm.id)?.arrivedMs ?? nowMs;
      this.alarms.set(alarm.id, { alarm, arrivedMs });
    }
  }
}
