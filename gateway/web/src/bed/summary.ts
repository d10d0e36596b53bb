import type { Summary } from '../api/types';
import { el } from '../ui/dom';
import { count, duration } from '../ui/format';

function figure(name: string, value: string, note: string): HTMLElement {
  return el('div', 'figure', el('dt', '', name), el('dd', '', el('b', '', value), note));
}

const whole = (value: number | undefined, round = Math.round) =>
  value === undefined ? '–' : String(round(value));

/** With no numbers in the period it shows dashes: "0 s under 90 %" would reassure for no reason. */
export function summaryFigures(summary: Summary): HTMLElement[] {
  const measuredS = summary.seconds_with_numbers;
  const measured = (text: string) => (measuredS > 0 ? text : '–');
  const share = ((100 * summary.seconds_under_90) / measuredS).toFixed(1);
  const pulses = `${whole(summary.lowest_pulse_rate)}–${whole(summary.highest_pulse_rate)}`;
  return [
    figure(
      'Time under 90 %',
      measured(duration(summary.seconds_under_90)),
      measured(`${share} % of measured`),
    ),
    figure(
      'Dips an hour',
      measured(summary.dips_per_hour.toFixed(1)),
      measured(`${count(summary.dips, 'dip')} of 4 points`),
    ),
    figure(
      'Lowest SpO2',
      measured(`${whole(summary.lowest_spo2, Math.floor)} %`),
      measured(`mean ${whole(summary.mean_spo2)} %`),
    ),
    figure('Pulse', measured(pulses), measured(`mean ${whole(summary.mean_pulse_rate)} bpm`)),
    figure('Measured', duration(measuredS), `sensor off ${duration(summary.seconds_probe_off)}`),
  ];
}
