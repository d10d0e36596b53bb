import type { Settings } from '../api/types';

export interface SettingField {
  key: keyof Settings;
  label: string;
  unit?: string;
  /** Without these, it is a number. */
  choices?: string[];
  /** 0 switches it off. */
  optional?: boolean;
}

export const PROFILES = ['adult', 'paediatric', 'neonatal'];

/** The server checks the values, and its refusal gives the range. */
export const SETTING_GROUPS: Record<string, SettingField[]> = {
  Patient: [{ key: 'profile', label: 'Profile', choices: PROFILES }],
  Limits: [
    { key: 'spo2_high_limit', label: 'SpO2 high', unit: '%', optional: true },
    { key: 'spo2_low_limit', label: 'SpO2 low', unit: '%' },
    { key: 'desaturation_limit', label: 'Desaturation', unit: '%' },
    { key: 'pulse_high_limit', label: 'Pulse high', unit: 'bpm' },
    { key: 'pulse_low_limit', label: 'Pulse low', unit: 'bpm' },
    { key: 'dips_per_hour', label: 'Repeated dips', unit: '/h', optional: true },
  ],
  Delays: [
    { key: 'desaturation_delay_s', label: 'Desaturation delay', unit: 's' },
    { key: 'spo2_delay_s', label: 'SpO2 delay', unit: 's' },
    { key: 'pulse_delay_s', label: 'Pulse delay', unit: 's' },
    {
      key: 'depth_time',
      label: 'Depth × time, in place of the SpO2 delay',
      unit: '%·s',
      choices: ['0', '10', '25', '50', '100'],
      optional: true,
    },
  ],
  Signal: [
    { key: 'averaging_s', label: 'Averaging', unit: 's' },
    { key: 'sensitivity', label: 'Sensitivity', choices: ['normal', 'high'] },
    { key: 'normal_floor', label: 'Sensor-off floor, normal', unit: '%' },
    { key: 'high_floor', label: 'Sensor-off floor, high', unit: '%' },
  ],
};

export const SETTING_FIELDS = Object.values(SETTING_GROUPS).flat();

/** What a field's control holds for a value. An optional number that is off is empty. */
export function toEntry(field: SettingField, settings: Settings): string {
  const value = settings[field.key];
  return field.optional && !field.choices && value === 0 ? '' : String(value ?? '');
}

/**
 * Only what the user changed, so that a colleague's change to another setting stands. A new profile
 * goes alone, since it resets the rest. Throws if a number is not one.
 */
export function changedSettings(before: Settings, entries: Map<string, string>): Settings {
  const profile = entries.get('profile');
  if (profile !== undefined && profile !== before.profile) return { profile };
  const changes = SETTING_FIELDS.flatMap((field): [string, string | number][] => {
    const entry = entries.get(field.key)?.trim();
    if (entry === undefined || entry === toEntry(field, before)) return [];
    if (typeof before[field.key] === 'string') return [[field.key, entry]];
    if (entry === '' && field.optional) return [[field.key, 0]];
    if (!/^\d+([.,]\d{1,3})?$/.test(entry)) throw new Error(`${field.label} needs a number`);
    return [[field.key, Number(entry.replace(',', '.'))]];
  });
  return Object.fromEntries(changes);
}

/** Puts the page's names for settings into a message of the server's. */
export function inPlainWords(message: string): string {
  return message.replace(
    /\b[a-z0-9]+(_[a-z0-9]+)+\b/g,
    (name) => SETTING_FIELDS.find(({ key }) => key === name)?.label ?? name,
  );
}
