import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from '../program';
import { button, card, hear, NUMBER, setUp, shows, spo2, tile } from './stations';

const { ward, open } = setUp({ soundBlocked: true });

const SCREENS = [
  { width: 1920, height: 1080 },
  { width: 1024, height: 768 },
  { width: 768, height: 1024 },
];

async function admit(unit: string, first: number, last: number): Promise<void> {
  for (let place = first; place <= last; place++) {
    const patient = { name: `Test patient ${place}, whose name is too long for any tile` };
    await ward.call('POST', `beds/${unit}/${place}/admit`, { patient });
  }
}

/** Whatever is off the screen, or outside its tile. */
function strays(station: Page): Promise<string[]> {
  return station.evaluate(() => {
    const outside = (selector: string, boundOf: (element: Element) => Element | null) =>
      [...document.querySelectorAll(selector)].filter((element) => {
        const [it, bound] = [element, boundOf(element)].map((each) =>
          each?.getBoundingClientRect(),
        );
        return !it?.width || !bound || it.right > bound.right + 1 || it.bottom > bound.bottom + 1;
      });
    return [
      ...outside('.tile, .card, .clock, .disclaimer', () => document.querySelector('.station')),
      ...outside('.vital-value, .vital-limits, .tile-name, .sweep', (it) => it.closest('.tile')),
    ].map((element) => element.className);
  });
}

async function assertFits(station: Page, beds: number): Promise<void> {
  await eventually(async () => assert.equal(await station.locator('.tile').count(), beds));
  for (const screen of SCREENS) {
    await station.setViewportSize(screen);
    await eventually(async () => assert.deepEqual(await strays(station), []));
  }
}

test('blocked sound is announced until a click, after which alarms are heard', async () => {
  await admit('icu', 1, 8);
  ward.startEdge('icu/1', 'steady');
  const station = await open();
  // Playwright's own ways of looking at a page count as touching it.
  const devtools = await station.context().newCDPSession(station);
  await eventually(async () => {
    const expression = 'document.querySelector(".notices").innerText';
    const { result } = await devtools.send('Runtime.evaluate', { expression });
    assert.match(result.value, /Alarms cannot be heard/);
  });
  await station.mouse.click(960, 20);
  await station.locator('.notice.mute').waitFor({ state: 'hidden' });
  await hear(station, 'medium');
});

test('8 beds fit a 1080p screen and a tablet, with a wave, and alarms move no tile', async () => {
  const station = await open();
  await station.locator('.wordmark').click();
  await shows(spo2(station, 'icu/1'), NUMBER);
  const inked = (canvas: HTMLCanvasElement) =>
    canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  await eventually(async () => assert.ok(await station.locator('.sweep').first().evaluate(inked)));
  assert.equal(await station.locator('.sweep').last().evaluate(inked), false);

  const before = await tile(station, 'icu/2').boundingBox();
  await button(card(station, 'icu 2'), 'Acknowledge').click();
  await station.locator('[data-bed="icu/2"]:not([data-sounding])').waitFor();
  assert.deepEqual(await tile(station, 'icu/2').boundingBox(), before);
  await assertFits(station, 8);
});

test('64 beds fit too, every alarm can be listed, and a unit can be chosen', async () => {
  await admit('icu', 9, 60);
  await admit('hdu', 1, 4);
  const station = await open();
  await assertFits(station, 64);
  await station.locator('.bar-more').click();
  await eventually(async () => assert.equal(await card(station, 'Bed offline').count(), 63));
  await button(station, 'Fewer').click();

  await button(station, 'All units').click();
  await station.getByLabel('hdu').check();
  await button(station, 'Apply').click();
  await button(station, 'Only hdu').waitFor();
  await assertFits(station, 4);
});
