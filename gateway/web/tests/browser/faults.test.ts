import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually, type Program } from '../program';
import * as on from './stations';

const { ward, open, faults } = on.setUp();
const BEDS = ['icu/1', 'icu/2'];
let edges: Program[];

before(async () => {
  await eventually(() => assert.ok(ward.url));
  edges = BEDS.map((bed) => ward.startEdge(bed, 'steady'));
});

async function awaitCalm(station: Page): Promise<Page> {
  for (const bed of BEDS) await on.shows(on.spo2(station, bed), on.NUMBER);
  await on.hearNothing(station);
  return station;
}

/** Freezes a program, and gives the time until the page, by its own clock, matched the selector. */
async function freezeUntil(program: Program, station: Page, selector: string): Promise<number> {
  const watching = (it: string) => document.querySelector(it) && Date.now();
  const seenAt = station.waitForFunction(watching, selector, { polling: 20 });
  const frozenAtMs = Date.now();
  program.signal('SIGSTOP');
  return Number(await (await seenAt).jsonValue()) - frozenAtMs;
}

test('a frozen edge is blank and alarming within 6 s, and its neighbour is not', async (t) => {
  const station = await awaitCalm(await open());
  const edge = edges[0] as Program;
  t.after(() => edge.signal('SIGCONT'));
  const alarming = 'body[data-tone] [data-bed="icu/1"][data-mode="blank"][data-sounding]';
  const tookMs = await freezeUntil(edge, station, alarming);
  t.diagnostic(`${tookMs} ms`);
  assert.ok(tookMs <= 6_000, `${tookMs} ms`);
  assert.match(await on.spo2(station, 'icu/1').innerText(), on.DASHES);
  assert.match(await on.spo2(station, 'icu/2').innerText(), on.NUMBER);
  await on.shows(on.card(station, 'Bed offline'), /icu 1/i);
  await on.hear(station, 'medium');
});

test('a frozen gateway blanks the page within 6 s, and it recovers by itself', async (t) => {
  const station = await awaitCalm(await open());
  t.after(() => ward.gateway.signal('SIGCONT'));
  const tookMs = await freezeUntil(ward.gateway, station, '.notice.blind:not([hidden])');
  t.diagnostic(`${tookMs} ms`);
  assert.ok(tookMs <= 6_000, `${tookMs} ms`);
  assert.doesNotMatch((await station.locator('.vital-value').allInnerTexts()).join(), /\d/);
  await on.shows(station.locator('.notice.blind'), /Connection lost.*not monitoring/s);
  await on.hear(station, 'high');
  await on.button(station, 'Pause sound').click();
  await on.hearNothing(station);

  ward.gateway.signal('SIGCONT');
  await awaitCalm(station);
  assert.equal(await station.locator('.notice.blind').isVisible(), false);
});

test('a page that cannot draw covers its numbers, and sounds', async () => {
  const station = await awaitCalm(await open());
  await station.evaluate(() => {
    const get = () => {
      throw new Error('broken on purpose');
    };
    Object.defineProperty(document, 'title', { get });
  });
  const opacity = () => station.locator('.curtain').evaluate((it) => getComputedStyle(it).opacity);
  await eventually(async () => assert.equal(await opacity(), '1'));
  await eventually(async () => assert.ok((await station.evaluate(() => window.loudness())) > 0.3));
  await station.close();
  assert.deepEqual([...new Set(faults.splice(0))], ['broken on purpose']);
});

test('with no timers, as in a background tab, a lost processor sounds as one entry', async () => {
  const station = await awaitCalm(await open());
  await station.evaluate(() => {
    for (let timer = window.setTimeout(() => undefined); timer > 0; timer--) clearInterval(timer);
  });
  ward.processor.signal('SIGKILL');
  await on.hear(station, 'medium');
  await on.shows(station.locator('.cards'), /2 beds\s*System fault/i);
  assert.equal(await on.card(station, 'icu').count(), 0);
  for (const bed of BEDS) assert.match(await on.spo2(station, bed).innerText(), on.DASHES);
});
