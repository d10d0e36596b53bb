import { link } from '../ui/dom';
import { icon } from '../ui/icons';

export const SHIFT_HOURS = 12;

export function reportHref(bed: string, stay: string, hours: number): string {
  return `/?${new URLSearchParams({ report: bed, stay, hours: String(hours) })}`;
}

/** The report gets a tab of its own, because a page stands still while its print dialog is open. */
export function reportLink(bed: string, stay: string): HTMLElement {
  const anchor = link('button', reportHref(bed, stay, SHIFT_HOURS), icon('print'), 'Shift report');
  return Object.assign(anchor, { target: '_blank', rel: 'noopener' });
}
