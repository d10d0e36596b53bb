import { button, el, setAttribute, setShown, setText } from '../ui/dom';
import { duration, stopwatch } from '../ui/format';
import { icon } from '../ui/icons';

const PROBLEM_MS = 12_000;

export interface Trouble {
  /** Why the station cannot see the ward, if it cannot. */
  blind: 'link' | 'session' | undefined;
  silentMs: number;
  pausedMs: number;
  mute: boolean;
}

/** Banners about the station itself. */
export class Notices {
  readonly root: HTMLElement;
  private readonly title = el('strong');
  private readonly detail = el('span');
  private readonly pause: HTMLButtonElement;
  private readonly blind: HTMLElement;
  private readonly mute: HTMLElement;
  private readonly problem = el('p', 'toast');
  private problemTimer: number | undefined;

  constructor(onPause: () => void) {
    this.pause = button('notice-button', onPause);
    this.blind = el('div', 'notice blind', icon('warning'), el('p', '', this.title, this.detail));
    this.blind.append(this.pause);
    this.blind.dataset.priority = 'high';
    this.blind.dataset.sounding = '';
    const words = el(
      'p',
      '',
      el('strong', '', 'Alarms cannot be heard'),
      el('span', '', 'Click or tap anywhere to turn on sound. If this stays, check the speakers.'),
    );
    this.mute = el('div', 'notice mute', icon('mute'), words);
    this.mute.dataset.priority = 'medium';
    this.mute.dataset.sounding = '';
    for (const alert of [this.title, this.mute, this.problem]) alert.role = 'alert';
    this.root = el('div', 'notices', this.blind, this.mute, this.problem);
  }

  update({ blind, silentMs, pausedMs, mute }: Trouble): void {
    setShown(this.mute, mute);
    setShown(this.blind, blind !== undefined);
    if (!blind) return;
    const cause = blind === 'link' ? 'Connection lost' : 'Session ended';
    const remedy =
      blind === 'link'
        ? `Nothing heard for ${duration(silentMs / 1000)}; reconnecting. Any alarms shown are the last known.`
        : 'Log in again.';
    setText(this.title, `${cause}: this station is not monitoring`);
    setText(this.detail, `Check the patients at the bedside. ${remedy}`);
    setText(this.pause, pausedMs > 0 ? `Sound returns in ${stopwatch(pausedMs)}` : 'Pause sound');
    setAttribute(this.pause, 'disabled', pausedMs > 0 ? '' : undefined);
  }

  /** For an action that failed. */
  report(problem: string): void {
    setText(this.problem, problem);
    clearTimeout(this.problemTimer);
    this.problemTimer = window.setTimeout(() => setText(this.problem, ''), PROBLEM_MS);
  }
}
