import { api } from '../api/client';
import type { Alarm, Period, Settings, Stay } from '../api/types';
import { DISCLAIMER, wordmark } from '../ui/brand';
import { button, el, fill, link } from '../ui/dom';
import { count, dateAndTime, errorText, exactTime, shortDate } from '../ui/format';
import { icon } from '../ui/icons';
import { alarmDetail, alarmTitle, bedName, patientName, sourceMark } from '../ward/words';
import { acknowledgement, listNote, outcome, priorityBadge } from './alarm_history';
import { loadHistory } from './history';
import { facts } from './records';
import { reportHref, SHIFT_HOURS } from './report_link';
import { summaryFigures } from './summary';
import { TrendChart } from './trend_chart';

const HOURS = [1, 8, SHIFT_HOURS, 24];

/** Its heading is printed on every sheet, so that a loose one still says whose it is. */
function alarmTable(alarms: Alarm[], whose: string): HTMLElement {
  const row = (alarm: Alarm) => {
    const onsetMs = Date.parse(alarm.onset);
    return el(
      'tr',
      '',
      el('td', '', `${shortDate(onsetMs)} ${exactTime(onsetMs)}`),
      el('td', '', priorityBadge(alarm)),
      el('td', '', el('b', '', `${alarmTitle(alarm)}. `), alarmDetail(alarm)),
      el('td', '', `${outcome(alarm)}. ${acknowledgement(alarm)}.`),
    );
  };
  const heads = ['Onset', 'Priority', 'Alarm', 'Outcome'].map((name) => el('th', '', name));
  const body = el('tbody', '', ...[...alarms].reverse().map(row));
  const title = el('td', '', el('h2', '', `${count(alarms.length, 'alarm')}: ${whose}`));
  title.colSpan = heads.length;
  return el('table', '', el('thead', '', el('tr', '', title), el('tr', '', ...heads)), body);
}

function limitsText(limits: Settings): string | undefined {
  if (!limits.profile) return undefined;
  const spo2 = `${limits.spo2_low_limit}–${limits.spo2_high_limit || 100} %`;
  return `SpO2 ${spo2}, pulse ${limits.pulse_low_limit}–${limits.pulse_high_limit} bpm`;
}

async function writeReport(paper: HTMLElement, bed: string, stay: Stay, hours: number) {
  const period: Period = { stay_id: stay.id, last_s: hours * 3_600 };
  const [{ series, summary, alarms }, { uses }, present] = await Promise.all([
    loadHistory(bed, period),
    api.sensors(bed, period),
    api.bed(bed),
  ]);
  const limits = (present.stay?.id === stay.id && present.settings) || {};
  const distinct = (names: string[]) => [...new Set(names)].filter(Boolean).join(', ');
  const unreal = distinct(uses.map(({ source }) => sourceMark(source)));
  const charts = [new TrendChart('spo2'), new TrendChart('pulse')];
  const key = 'The line is the lowest value, shaded up to the highest. Grey marks gaps.';
  fill(
    paper,
    el('header', '', el('h1', '', 'Oximetry shift report'), wordmark()),
    el('h2', 'report-patient', patientName(stay)),
    unreal !== '' && el('p', 'report-unreal', `${unreal} signal: not measured live on a patient.`),
    facts([
      ['Patient ID', stay.patient?.id],
      ['Bed', bedName(bed)],
      ['From', dateAndTime(series.startS * 1000)],
      ['To', dateAndTime(series.endS * 1000)],
      ['Admitted', stay.patient && stay.start && dateAndTime(Date.parse(stay.start))],
      ['Sensor', distinct(uses.map(({ record }) => record?.model ?? ''))],
      ['Present limits', limitsText(limits)],
    ]),
    el('dl', 'figures', ...summaryFigures(summary)),
    ...charts.map(({ root }) => root),
    el('p', 'hint', key),
    alarmTable(alarms, `${patientName(stay)}, ${bedName(bed)}`),
    listNote(alarms),
    el('div', 'signatures', el('span', '', 'Handed over by'), el('span', '', 'Received by')),
    el('footer', 'hint', `${DISCLAIMER}. Made ${dateAndTime(Date.now())}; times are local.`),
  );
  for (const chart of charts) chart.show({ series, alarms, limits });
}

/** Makes the whole page a printable report on the end of one stay. */
export async function showReport(query: URLSearchParams): Promise<void> {
  const [bed, stayId] = [query.get('report') ?? '', query.get('stay') ?? ''];
  const hours = HOURS.find((choice) => choice === Number(query.get('hours'))) ?? SHIFT_HOURS;
  const choices = HOURS.map((choice) => {
    const anchor = link('', reportHref(bed, stayId, choice), `${choice} h`);
    return Object.assign(anchor, { ariaCurrent: String(choice === hours) });
  });
  const tools = el(
    'nav',
    'report-tools',
    el('div', 'segments', ...choices),
    el('p', 'hint', 'This tab does not show or sound alarms.'),
    button('button primary', () => print(), icon('print'), 'Print'),
  );
  const paper = el('main', 'paper', 'Loading…');
  document.title = `Shift report, ${bedName(bed)}`;
  document.documentElement.classList.add('light');
  fill(document.body, tools, paper);
  try {
    const stay = (await api.stays(bed)).stays.find(({ id }) => id === stayId);
    if (!stay) throw new Error('the bed has no such stay');
    await writeReport(paper, bed, stay, hours);
  } catch (error) {
    fill(paper, el('p', 'problem', `There is no report: ${errorText(error)}`));
  }
}
