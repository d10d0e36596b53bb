import type { Bed } from '../api/types';
import { el, fill, link, setAttribute, setShown, setText } from '../ui/dom';
import { icon } from '../ui/icons';
import { sensorPicture } from '../ui/sensor_picture';
import { type ActiveAlarm, priorityOf } from '../ward/alarms';
import { type Face, faceOf } from '../ward/face';
import type { BedState, WardState } from '../ward/ward';
import * as words from '../ward/words';
import { type Ink, Sweep } from '../wave/sweep';
import { wearAlarm } from './alarm_look';
import { bedHref } from './route';
import { Vital } from './vital';

const QUALITY_BARS = 5;
const SPO2_KINDS = ['desaturation', 'spo2_low', 'spo2_high'];
const PULSE_KINDS = ['pulse_lost', 'pulse_low', 'pulse_high'];
const INKS: Partial<Record<Face['mode'], Ink>> = { measuring: 'wave', doubtful: 'wave-doubtful' };

/** One bed, live. Its parent's `data-shape` lays it out. */
export class Tile {
  readonly root: HTMLElement;
  readonly sweep = new Sweep();
  private readonly name = el('span', 'tile-name');
  private readonly profile = el('span', 'tag profile');
  private readonly source = el('span', 'tag source');
  private readonly spo2 = new Vital('spo2', 'SpO2', '%');
  private readonly pulse = new Vital('pulse', 'Pulse', 'bpm');
  private readonly perfusion = el('b');
  private readonly quality = el('span', 'quality');
  private readonly picture = el('span', 'tile-picture');
  private readonly headline = el('strong');
  private readonly reason = el('span', 'tile-reason');
  private readonly advice = el('span', 'tile-advice');
  private readonly mark = el('span', 'mark');
  private readonly alarmText = el('span', 'tile-alarm-text');
  private readonly more = el('span', 'tile-more');
  private readonly alarm = el('div', 'tile-alarm', this.mark, this.alarmText, this.more);
  private stayId: string | undefined;
  private site: string | undefined;
  private caption = '';

  constructor(id: string, opens: boolean) {
    const unit = el('span', 'tile-unit', words.unitOf(id));
    const place = el('span', 'tile-place', unit, words.placeOf(id));
    this.quality.append(...Array.from({ length: QUALITY_BARS }, () => el('i')));
    this.quality.role = 'img';
    this.alarm.append(icon('paused'));
    const signal = el('span', 'signal', el('span', 'signal-name', 'Signal'), this.quality);
    this.root = opens ? link('tile', bedHref(id)) : el('div', 'tile');
    this.root.append(
      el(
        'div',
        'tile-face',
        el('div', 'tile-head', place, this.name, this.profile, this.source),
        this.sweep.canvas,
        el(
          'div',
          'tile-why',
          this.picture,
          el('div', '', el('div', 'tile-headline', this.headline, this.reason), this.advice),
        ),
        this.spo2.root,
        this.pulse.root,
        el('div', 'tile-signal', el('span', 'perfusion', 'PI ', this.perfusion), signal),
        this.alarm,
      ),
    );
    this.root.dataset.bed = id;
  }

  update(state: BedState, linkState: WardState['link']): void {
    const face = faceOf(state, linkState);
    const limits = state.bed.settings ?? {};
    setAttribute(this.root, 'data-mode', face.mode);
    // A high limit that is off is the same as one of 100 %.
    this.spo2.update(face.spo2, limits.spo2_low_limit, limits.spo2_high_limit || 100);
    this.pulse.update(face.pulse, limits.pulse_low_limit, limits.pulse_high_limit);
    setText(this.perfusion, face.perfusion);
    const bars = Math.ceil((face.quality / 100) * QUALITY_BARS);
    setAttribute(this.quality, 'data-bars', String(bars));
    setAttribute(this.quality, 'aria-label', `Signal quality ${bars} of ${QUALITY_BARS}`);
    this.sweep.setInk(INKS[face.mode]);
    this.showPatient(state.bed);
    this.showWhy(face, state);
    this.showAlarms(state.alarms, face);
  }

  private showPatient(bed: Bed): void {
    if (bed.stay?.id !== this.stayId) this.sweep.wipe();
    this.stayId = bed.stay?.id;
    setText(this.name, words.patientName(bed.stay));
    this.name.classList.toggle('absent', !bed.stay?.patient);
    const profile = bed.settings?.profile ?? 'adult';
    setText(this.profile, profile === 'adult' ? '' : words.titleOf(profile));
    setText(this.source, words.sourceMark(bed.source));
    setAttribute(this.source, 'data-short', words.sourceMark(bed.source).slice(0, 3));
  }

  private showWhy(face: Face, { bed, alarms }: BedState): void {
    const site = bed.sensor?.site ?? '';
    if (face.mode === 'probe-off' && site !== this.site) {
      const { picture, caption } = sensorPicture(site);
      fill(this.picture, picture);
      this.caption = caption;
      this.site = site;
    }
    // Once the alarm's label says what is wrong, this can say what to do.
    const told = face.mode === 'probe-off' && alarms[0]?.kind === 'probe_off';
    setText(this.headline, told ? 'Put it back' : face.headline);
    setText(this.reason, told ? '' : face.reason);
    setText(this.advice, face.mode === 'probe-off' ? this.caption : face.advice);
  }

  private showAlarms(alarms: ActiveAlarm[], face: Face): void {
    const [first] = alarms;
    wearAlarm(this.root, first);
    setShown(this.alarm, first !== undefined);
    for (const [vital, kinds] of [
      [this.spo2, SPO2_KINDS],
      [this.pulse, PULSE_KINDS],
    ] as const) {
      const holding = alarms.find((it) => kinds.includes(it.kind) && it.state !== 'latched');
      setAttribute(vital.root, 'data-past-limit', holding && priorityOf(holding));
    }
    if (!first) return;
    const title = words.alarmTitle(first);
    const ended = first.state === 'latched' ? ', ended' : '';
    const reason = title === face.headline && face.reason ? `: ${face.reason.toLowerCase()}` : '';
    setText(this.mark, words.priorityMark(first));
    setText(this.alarmText, title + ended + reason);
    setText(this.more, alarms.length > 1 ? `${alarms.length - 1} more` : '');
  }
}
