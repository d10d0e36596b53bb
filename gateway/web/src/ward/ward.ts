import type { Bed, LiveUpdate, Reading } from '../api/types';
import { type ActiveAlarm, byUrgency } from './alarms';
import { SILENCE_MS } from './clock';
import { KnownAlarms } from './known_alarms';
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
  private readonly watchdog = new Watchdog();
  private readonly beds = new Map<string, Bed>();
  private order: string[] = [];
  private readonly readings = new Map<string, { reading: Reading; arrivedMs: number }>();
  private readonly alarms = new KnownAlarms();
  private inSnapshot = true;
  private everLive = false;
  private heardAtMs: number;
  private clockLeadMs: number;

  constructor(nowMs: number, wallMs: number) {
    this.heardAtMs = nowMs;
    this.clockLeadMs = wallMs - nowMs;
  }

  /** A new stream has opened. Beds that it leaves out keep their place, without numbers. */
  expectSnapshot(): void {
    this.inSnapshot = true;
    this.alarms.startSnapshot();
  }

  apply(update: LiveUpdate, nowMs: number): void {
    if (update.time) this.clockLeadMs = Date.parse(update.time) - nowMs;
    for (const bed of update.beds) {
      if (this.beds.get(bed.id)?.stay?.id !== bed.stay?.id) this.readings.delete(bed.id);
      this.beds.set(bed.id, bed);
      this.alarms.takeBed(bed);
    }
    if (this.order.length !== this.beds.size) this.order = [...this.beds.keys()].sort(naturalOrder);
    for (const alarm of update.alarms) this.alarms.takeEvent(alarm, nowMs);
    for (const { bed, reading } of update.readings) {
      this.readings.set(bed, { reading, arrivedMs: nowMs });
      this.alarms.takeReading(bed, reading);
    }
    if (update.snapshot_complete) {
      this.alarms.endSnapshot();
      this.inSnapshot = false;
      this.everLive = true;
    }
    // Until the snapshot is whole an alarm may be missing, so the link does not count as heard.
    if (!this.inSnapshot) this.heardAtMs = nowMs;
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
    const reported = this.alarms.list(nowMs, timeMs);
    const watched = link === 'live' ? [...beds.values()] : [];
    const alarms = [...reported, ...this.watchdog.check(watched, reported, nowMs)].sort(byUrgency);
    for (const alarm of alarms) beds.get(alarm.bed)?.alarms.push(alarm);
    return { link, silentMs, timeMs, beds: [...beds.values()], alarms };
  }

  /** For an alarm that is `local`. It has no effect on other stations. */
  acknowledgeHere(alarm: ActiveAlarm, nowMs: number): void {
    this.alarms.endStranded(alarm.id);
    this.watchdog.pause(alarm.bed, nowMs);
  }
}
