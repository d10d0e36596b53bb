import { api } from '../api/client';
import type { Bed } from '../api/types';
import { button, el, field, select, setShown } from '../ui/dom';
import { duration } from '../ui/format';
import type { Sheet } from '../ui/sheet';
import { bedName, patientName, titleOf } from '../ward/words';
import { PROFILES } from './setting_fields';

const STANDBY_MINUTES = [5, 15, 30, 60, 120, 240, 480, 720];

/** Admit, standby, resume and discharge: whichever apply to the bed as it stands. */
export class Actions {
  readonly root: HTMLElement;
  private readonly admit = button('button primary', () => this.askToAdmit(), 'Admit');
  private readonly standby = button('button', () => this.askForStandby(), 'Standby');
  private readonly resume = button('button primary', () => this.askToResume(), 'Resume');
  private readonly discharge = button('button', () => this.askToDischarge(), 'Discharge');

  constructor(
    private bed: Bed,
    private readonly sheet: Sheet,
  ) {
    this.root = el('div', 'actions', this.admit, this.resume, this.standby, this.discharge);
  }

  update(bed: Bed): void {
    this.bed = bed;
    const admitted = bed.stay?.patient !== undefined;
    setShown(this.admit, !admitted);
    setShown(this.standby, bed.monitoring === 'active');
    setShown(this.resume, bed.monitoring === 'standby');
    // A bed that streamed with nobody admitted is monitored until it is discharged.
    setShown(this.discharge, admitted || bed.monitoring !== 'idle');
  }

  private get who(): string {
    const { id, stay } = this.bed;
    return stay?.patient ? `${patientName(stay)} in ${bedName(id)}` : bedName(id);
  }

  private askToAdmit(): void {
    const name = Object.assign(el('input'), { maxLength: 200, autocomplete: 'off' });
    const id = Object.assign(el('input'), { maxLength: 64, autocomplete: 'off' });
    const profile = select(
      PROFILES.map((key) => [key, titleOf(key)]),
      this.bed.settings?.profile ?? 'adult',
    );
    const fields = [field('Name', name), field('Patient ID', id), field('Profile', profile)];
    this.sheet.ask(`Admit to ${bedName(this.bed.id)}`, 'Admit', fields, () =>
      api.admit(this.bed.id, { name: name.value.trim(), id: id.value.trim() }, profile.value),
    );
  }

  private askForStandby(): void {
    const length = select(
      STANDBY_MINUTES.map((minutes) => [String(minutes * 60), duration(minutes * 60)]),
      String(15 * 60),
    );
    const warning = `No station will alarm for ${this.who} until the time is up.`;
    this.sheet.ask('Standby', 'Start standby', [el('p', '', warning), field('For', length)], () =>
      api.standby(this.bed.id, Number(length.value)),
    );
  }

  private askToResume(): void {
    const text = el('p', '', `Alarms for ${this.who} start again now.`);
    this.sheet.ask('Resume monitoring', 'Resume', [text], () => api.standby(this.bed.id, 0));
  }

  private askToDischarge(): void {
    const warning = `This ends the stay of ${this.who}, clears its alarms and resets the settings.`;
    this.sheet.ask('Discharge', 'Discharge', [el('p', '', warning)], () =>
      api.discharge(this.bed.id),
    );
  }
}
