import type { Alarm } from '../api/types';
import { setAttribute } from '../ui/dom';
import { priorityOf, sounds } from '../ward/alarms';

/** Half a period of the high priority's flash: 2 Hz. */
export const FLASH_STEP_MS = 250;
/** The medium priority's flash is this many times slower: 0.5 Hz. */
const MEDIUM_STEPS = 4;

/** Gives an element an alarm's colours, by the rules of styles/alarm.css. */
export function wearAlarm(element: Element, alarm: Alarm | undefined): void {
  setAttribute(element, 'data-priority', alarm && priorityOf(alarm));
  setAttribute(element, 'data-sounding', alarm && sounds(alarm) ? '' : undefined);
}

/** One beat for the whole page: alarms flash together, and nothing is redrawn between beats. */
export function flash(step: number): void {
  document.body.classList.toggle('high-dim', step % 2 === 1);
  document.body.classList.toggle('medium-dim', Math.floor(step / MEDIUM_STEPS) % 2 === 1);
}
