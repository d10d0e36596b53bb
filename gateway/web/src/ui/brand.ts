import inter from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';
import { el, svg } from './dom';
import { icon } from './icons';

/*! Inter: copyright 2016 The Inter Project Authors, SIL Open Font License 1.1 (openfontlicense.org).
    uPlot: copyright 2022 Leon Sorokin, MIT License. */

export const DISCLAIMER = 'Not a cleared medical device';

export function wordmark(): HTMLElement {
  return el('span', 'wordmark', icon('logo'), 'Oxiward');
}

/** The font and the tab's icon travel inside the script, so the page is three files. */
export function installBrand(): void {
  document.fonts.add(new FontFace('Inter', inter, { weight: '100 900' }));
  const pen = { fill: 'none', stroke: '#1fa971', 'stroke-width': '3', 'stroke-linecap': 'round' };
  const image = svg('svg', { viewBox: '0 0 24 24', ...pen }, ...icon('logo').children);
  const source = encodeURIComponent(new XMLSerializer().serializeToString(image));
  document.head.append(
    Object.assign(el('link'), { rel: 'icon', href: `data:image/svg+xml,${source}` }),
  );
}
