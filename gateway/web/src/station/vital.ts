import { el, setText } from '../ui/dom';

/** A large number with its name and its alarm limits. */
export class Vital {
  readonly root: HTMLElement;
  private readonly value = el('span', 'vital-value');
  private readonly high = el('span');
  private readonly low = el('span');

  constructor(className: string, name: string, unit: string) {
    const label = el('span', 'vital-name', name, el('span', 'vital-unit', ` ${unit}`));
    const limits = el('span', 'vital-limits', this.high, this.low);
    limits.title = 'Alarm limits';
    this.root = el('div', `vital ${className}`, label, this.value, limits);
  }

  update(value: string, low: number | undefined, high: number | undefined): void {
    setText(this.value, value);
    setText(this.low, String(low ?? ''));
    setText(this.high, String(high ?? ''));
  }
}
