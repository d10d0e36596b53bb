// The parts of a bed's view that are only read: the sensor's record, the audit log and past stays.

import { api, csvUrl } from '../api/client';
import type { AuditEntry, Bed, SensorRecord, Stay } from '../api/types';
import { type Child, el, link } from '../ui/dom';
import { dateAndTime, fullDate } from '../ui/format';
import { icon } from '../ui/icons';
import { sensorPicture } from '../ui/sensor_picture';
import { patientName, sourceMark, titleOf } from '../ward/words';
import { reportLink } from './report_link';
import { inPlainWords } from './setting_fields';

const FORMULAS: Record<string, string> = {
  beer_lambert: 'Beer–Lambert',
  linear: 'Linear',
  polynomial: 'Polynomial',
  spline: 'Spline',
};

/** Leaves out those with no value. */
export function facts(rows: [name: string, value: string | undefined][]): HTMLElement {
  const given = rows.filter(([, value]) => value);
  const cells = given.map(([name, value]) =>
    el('div', '', el('dt', '', name), el('dd', '', value)),
  );
  return el('dl', 'facts', ...cells);
}

function calibration({ calibration }: SensorRecord): string {
  const names = (calibration?.pieces ?? []).map(
    (piece) => Object.entries(FORMULAS).find(([key]) => key in piece)?.[1] ?? 'Other',
  );
  return names.join(', then ') || 'None';
}

export function sensorRecord({ sensor, source, processor }: Bed): Child[] {
  if (!sensor) return [el('p', 'hint', 'No sensor has reported from this bed.')];
  const { picture, caption } = sensorPicture(sensor.site);
  const channels = sensor.channels.map(({ name, wavelength_nm }) => `${name} ${wavelength_nm} nm`);
  const whole = el('pre', '', JSON.stringify(sensor, undefined, 2));
  return [
    el('div', 'placement', picture, el('p', '', caption)),
    facts([
      ['Model', sensor.model],
      ['Maker', sensor.maker],
      ['Serial number', sensor.serial_number],
      ['Site', titleOf(sensor.site) || 'Not stated'],
      ['Geometry', titleOf(sensor.geometry)],
      ['Use', sensor.disposable ? 'One patient only' : 'Reusable'],
      ['Expires', sensor.expiry && fullDate(Date.parse(sensor.expiry))],
      ['Channels', channels.join(', ')],
      ['Calibration', calibration(sensor)],
      ['Note', sensor.note],
      ['Signal', sourceMark(source) || 'From the sensor'],
      ['Processor', processor],
    ]),
    el('details', '', el('summary', '', 'The whole record'), whole),
  ];
}

function entry(title: string, time: string, ...rest: Child[]): HTMLElement {
  const head = el('span', 'entry-head', el('b', '', title), el('time', '', time));
  return el('div', 'entry', head, ...rest);
}

function auditRow({ time, actor, action, subject, old_value, new_value }: AuditEntry): HTMLElement {
  const title = action === 'settings' ? titleOf(inPlainWords(subject)) : titleOf(action);
  const change = [old_value, new_value].filter(Boolean).join(' → ');
  const when = dateAndTime(Date.parse(time));
  return entry(title, when, el('span', '', change), el('span', 'hint', `By ${actor}`));
}

export async function auditLog(
  bed: string,
  stay_id: string,
  wanted: AbortSignal,
): Promise<Child[]> {
  const { entries } = await api.audit(bed, { stay_id }, wanted);
  return entries.length > 0 ? entries.map(auditRow) : [el('p', 'hint', 'Nothing in this stay.')];
}

function stayRow(bed: string, stay: Stay): HTMLElement {
  const csv = link('button', csvUrl(bed, 'trends', { stay_id: stay.id, last_s: 96 * 3_600 }));
  csv.append(icon('download'), 'Last 96 h as CSV');
  csv.download = '';
  const links = el('span', 'entry-links', reportLink(bed, stay.id), csv);
  return entry(patientName(stay), `until ${dateAndTime(Date.parse(stay.end ?? ''))}`, links);
}

/** Their data opens elsewhere, so that it is never beside the present patient's name. */
export async function pastStays(bed: string, wanted: AbortSignal): Promise<Child[]> {
  const past = (await api.stays(bed, wanted)).stays.filter((stay) => stay.end);
  if (past.length === 0) return [el('p', 'hint', 'This bed has no earlier stay.')];
  return past.map((stay) => stayRow(bed, stay));
}
