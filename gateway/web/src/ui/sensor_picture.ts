import { svg } from './dom';

interface Picture {
  caption: string;
  body: string;
  sensor: string;
  /** The cable, and an arrow that shows how the sensor goes on. */
  lines: string;
}

const FINGER: Picture = {
  caption: 'Slide it over a fingertip, with the light on the nail.',
  body: 'M2 27l20 1h30a9 9 0 0 1 0 18H22L2 48M21 33v8M25 34v6M45 28v2a3 3 0 0 0 3 3h11',
  sensor: 'M55 15l33 6a6 6 0 0 1 5 6v20a6 6 0 0 1-5 6l-33 6-1.5-8L76 45V29l-22.5-6z',
  lines: 'M93 31c12 0 4 22 17 22M84 7H62M67 2l-5 5 5 5',
};

const PICTURES = new Map<string, Picture>([
  ['finger', FINGER],
  [
    'ear',
    {
      caption: 'Clip it to the fleshy part of the earlobe.',
      body:
        'M24 24C24 11 32 4 43 4s19 8 19 19c0 13-10 17-12 27-1 7-5 11-11 11s-10-4-10-10' +
        'M33 23c0-7 4-11 10-11s10 4 10 11c0 4-2 7-4 9M33 25c8 0 10 10 2 14',
      sensor: 'M62 46h22a6 6 0 0 1 0 14H62a7 7 0 0 1 0-14z',
      lines: 'M89 53c10 0 8 10 21 10M88 37H68M73 32l-5 5 5 5',
    },
  ],
  [
    'foot',
    {
      caption: 'Wrap it round the foot, with the light facing the detector.',
      body: 'M16 3c2 14 2 24-2 38-3 11 1 17 10 17 10 0 14-3 24-3s18 3 34 3c12 0 14-10 3-13-18-4-34-12-44-20-2-6-1-14 0-22',
      sensor: 'M58 32l14 6-3 23-15-2z',
      lines: 'M66 35c6-14 24-4 44-14M60 6v17M55 18l5 5 5-5',
    },
  ],
  [
    'forehead',
    {
      caption: 'Fix it just above an eyebrow, under its headband.',
      body: 'M44 3c14 0 23 10 23 26 0 19-10 34-23 34S21 48 21 29C21 13 30 3 44 3zM30 35h8M50 35h8M44 38v7M38 52c4 2 8 2 12 0',
      sensor: 'M50 16h9a5 5 0 0 1 0 10h-9a5 5 0 0 1 0-10z',
      lines: 'M21 21h24M64 21c22 0 22 26 46 26M96 11H74M79 6l-5 5 5 5',
    },
  ],
]);

/** How to put a sensor back on its site. A record that names none is most likely a finger's. */
export function sensorPicture(site: string): { picture: SVGElement; caption: string } {
  const { caption, body, sensor, lines } = PICTURES.get(site) ?? FINGER;
  const picture = svg(
    'svg',
    { class: 'sensor-picture', viewBox: '0 0 112 66', role: 'img', 'aria-label': caption },
    svg('path', { class: 'sensor-picture-body', d: body }),
    svg('path', { class: 'sensor-picture-sensor', d: sensor }),
    svg('path', { class: 'sensor-picture-lines', d: lines }),
  );
  return { picture, caption };
}
