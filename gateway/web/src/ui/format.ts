// Times are the station's local ones, on the 24-hour clock, with months in words so that no date
// can be read in two ways.

const formatter = (options: Intl.DateTimeFormatOptions) =>
  new Intl.DateTimeFormat('en-GB', { hourCycle: 'h23', ...options });
const safely = (format: Intl.DateTimeFormat) => (timeMs: number) =>
  Number.isFinite(timeMs) ? format.format(timeMs) : '–';

const MINUTES = { hour: '2-digit', minute: '2-digit' } as const;
const DAY = { day: 'numeric', month: 'short' } as const;

export const clockTime = safely(formatter(MINUTES));
export const exactTime = safely(formatter({ ...MINUTES, second: '2-digit' }));
export const shortDate = safely(formatter({ weekday: 'short', ...DAY }));
export const fullDate = safely(formatter({ ...DAY, year: 'numeric' }));
export const dateAndTime = safely(formatter({ ...DAY, year: 'numeric', ...MINUTES }));

/** "45 s", "3 min 20 s", "2 h 5 min". */
export function duration(seconds: number): string {
  const whole = Math.max(Math.floor(seconds), 0);
  const pair = (large: string, small: number, unit: string) =>
    small > 0 ? `${large} ${small} ${unit}` : large;
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return pair(`${Math.floor(whole / 60)} min`, whole % 60, 's');
  return pair(`${Math.floor(whole / 3600)} h`, Math.floor(whole / 60) % 60, 'min');
}

/** "0:45", "12:03", "2 h 5 min". */
export function stopwatch(ms: number): string {
  const whole = Math.max(Math.floor(ms / 1000), 0);
  if (whole >= 3600) return duration(whole);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

export function errorText(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.endsWith('.') ? message : `${message}.`;
}
