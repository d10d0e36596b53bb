import type { Bed } from '../api/types';
import { WARD_HREF } from '../station/route';
import { Tile } from '../station/tile';
import { el, link } from '../ui/dom';
import { dateAndTime } from '../ui/format';
import { icon } from '../ui/icons';
import type { Sheet } from '../ui/sheet';
import type { BedState, WardState } from '../ward/ward';
import { Actions } from './actions';
import { AlarmHistory } from './alarm_history';
import { showAlarmWaveform } from './alarm_waveform';
import { auditLog, pastStays, sensorRecord } from './records';
import { reportLink } from './report_link';
import { SettingsForm } from './settings_form';
import { tabs } from './tabs';
import { Trends } from './trends';

function admission({ stay }: Bed): string {
  if (!stay?.patient) return '';
  const admitted = stay.start && `Admitted ${dateAndTime(Date.parse(stay.start))}`;
  return [stay.patient.id && `ID ${stay.patient.id}`, admitted].filter(Boolean).join(' · ');
}

/** Everything about one stay in one bed. Every request names the stay, so none can get another's. */
export class BedView {
  readonly root: HTMLElement;
  readonly id: string;
  readonly tile: Tile;
  private readonly trends: Trends;
  private readonly settings: SettingsForm;
  private readonly actions: Actions | undefined;
  private readonly shown = new AbortController();

  constructor(
    private bed: Bed,
    mayAct: boolean,
    sheet: Sheet,
  ) {
    const { id } = bed;
    const stayId = bed.stay?.id ?? '';
    const alarms = new AlarmHistory((alarm) => showAlarmWaveform(sheet, id, stayId, alarm));
    this.id = id;
    this.tile = new Tile(id, false);
    this.trends = new Trends(id, stayId, (list) => alarms.show(list));
    this.settings = new SettingsForm(id, mayAct);
    this.actions = mayAct ? new Actions(bed, sheet) : undefined;

    const live = el('div', 'bed-live', this.tile.root);
    live.dataset.shape = 'wide';
    const tools = el(
      'div',
      'bed-tools',
      link('button', WARD_HREF, icon('back'), 'Ward'),
      el('p', 'hint', admission(bed)),
      this.actions?.root,
      reportLink(id, stayId),
    );
    const records = tabs(
      {
        Alarms: () => [alarms.root],
        Settings: () => [this.settings.root],
        Sensor: () => sensorRecord(this.bed),
        Log: (wanted) => auditLog(id, stayId, wanted),
        Stays: (wanted) => pastStays(id, wanted),
      },
      this.shown.signal,
    );
    this.root = el('div', 'bed', tools, live, this.trends.root, records);
  }

  update(state: BedState, linkState: WardState['link']): void {
    this.bed = state.bed;
    this.tile.update(state, linkState);
    this.actions?.update(state.bed);
    this.trends.limits = state.bed.settings ?? {};
    this.settings.update(state.bed.settings ?? {});
  }

  dispose(): void {
    this.trends.stop();
    this.shown.abort();
    this.tile.sweep.dispose();
    this.root.remove();
  }
}
