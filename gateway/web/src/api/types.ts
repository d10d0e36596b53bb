// The gateway's JSON, as in gateway/openapi.yaml. Enums are plain strings because a later gateway
// may add values, and the page must cope with those.

export interface Session {
  name: string;
  role: string;
  /** Empty means all. */
  units: string[];
  insecure: boolean;
}

export interface Reading {
  time?: string;
  status: string;
  reason: string;
  advice?: string;
  spo2?: number;
  pulse_rate?: number;
  perfusion_index?: number;
  quality: number;
}

export interface Alarm {
  id: string;
  /** Empty for a fault of the whole system. */
  bed: string;
  kind: string;
  state: string;
  priority: string;
  technical: boolean;
  onset: string;
  time: string;
  message: string;
  value?: number;
  limit?: number;
  acknowledged_by?: string;
  acknowledged_at?: string;
  from_backlog?: boolean;
  stay_id?: string;
}

export interface Patient {
  id: string;
  name: string;
}

export interface Stay {
  id: string;
  patient?: Patient;
  start?: string;
  end?: string;
}

export interface Settings {
  profile?: string;
  desaturation_limit?: number;
  spo2_low_limit?: number;
  spo2_high_limit?: number;
  pulse_low_limit?: number;
  pulse_high_limit?: number;
  desaturation_delay_s?: number;
  spo2_delay_s?: number;
  pulse_delay_s?: number;
  depth_time?: number;
  dips_per_hour?: number;
  averaging_s?: number;
  sensitivity?: string;
  normal_floor?: number;
  high_floor?: number;
}

export interface SensorRecord {
  model: string;
  maker: string;
  serial_number: string;
  site: string;
  geometry: string;
  disposable: boolean;
  expiry?: string;
  note: string;
  full_scale: number;
  channels: { name: string; wavelength_nm: number }[];
  calibration?: { pieces: Record<string, unknown>[] };
}

export interface Bed {
  id: string;
  monitoring: string;
  standby_until?: string;
  stay?: Stay;
  settings?: Settings;
  source: string;
  sensor?: SensorRecord;
  processor: string;
  connected: boolean;
}

export interface LiveUpdate {
  time?: string;
  beds: Bed[];
  readings: { bed: string; reading: Reading }[];
  alarms: Alarm[];
  pleth: { bed: string; values: number[] }[];
  snapshot_complete: boolean;
}

/** Part of one stay. `last_s` counts back from `end` or, without one, from the bed's present. */
export interface Period {
  stay_id?: string;
  start?: string;
  end?: string;
  last_s?: number;
}

export interface TrendPoint {
  /** For a step over a second: its start, and its lowest values. */
  reading: Reading;
  highest_spo2?: number;
  highest_pulse_rate?: number;
  seconds_with_numbers: number;
}

export interface Trend {
  period?: Period;
  points: TrendPoint[];
}

export interface Summary {
  seconds_stored: number;
  seconds_with_numbers: number;
  seconds_probe_off: number;
  seconds_under_90: number;
  dips: number;
  dips_per_hour: number;
  lowest_spo2?: number;
  mean_spo2?: number;
  lowest_pulse_rate?: number;
  mean_pulse_rate?: number;
  highest_pulse_rate?: number;
}

export interface WaveformRun {
  start: string;
  rate_hz: number;
  channels: { name: string; values: number[]; gain: number }[];
}

export interface AuditEntry {
  time: string;
  actor: string;
  action: string;
  subject: string;
  old_value: string;
  new_value: string;
}

export interface SensorUse {
  start: string;
  record?: SensorRecord;
  source: string;
}
