import { svg } from './dom';

const BELL = 'M5 17h14l-1.8-2.6V10a5.2 5.2 0 0 0-10.4 0v4.4zM10 20.2h4';
const SPEAKER = 'M4 9.5v5h3.5l4.5 4v-13l-4.5 4z';

const PATHS = {
  logo: 'M2 15h3c2 0 2.2-10 4.4-10s2 7 3.6 7c1 0 1.2-1.2 2.2-1.2C17 10.8 17 15 19.5 15H22',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  paused: `${BELL}M4 4l16 17`,
  sound: `${SPEAKER}M15.5 9a4.2 4.2 0 0 1 0 6M18 6.5a8 8 0 0 1 0 11`,
  mute: `${SPEAKER}M16 9.5l5 5M21 9.5l-5 5`,
  warning: 'M12 3.5L2.5 20h19zM12 10v4.5M12 17.2v.1',
  back: 'M14.5 5.5L8 12l6.5 6.5',
  close: 'M6 6l12 12M18 6L6 18',
  download: 'M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19.5h14',
  print: 'M7 9V4h10v5M7 17H4V9h16v8h-3M7 14h10v6H7z',
};

export function icon(name: keyof typeof PATHS): SVGElement {
  const attributes = { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' };
  return svg('svg', attributes, svg('path', { d: PATHS[name] }));
}
