import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from '../program';
import { button, card, DASHES, NUMBER, setUp, shows, tile } from './stations';

const { ward, open } = setUp();

const MARKUP = '<script>alert(1)</script><img src=x onerror=alert(2)>';

const chooseTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

async function act(page: Page, action: string, verb = action, entries: object = {}): Promise<void> {
  await button(page.locator('.actions'), action).click();
  const dialog = page.getByRole('dialog');
  for (const [label, text] of Object.entries(entries)) await dialog.getByLabel(label).fill(text);
  await button(dialog, verb).click();
  await dialog.waitFor({ state: 'detached' });
}

async function download(page: Page, name: string): Promise<string> {
  const started = page.waitForEvent('download');
  await page.getByRole('link', { name }).click();
  return readFile(await (await started).path(), 'utf8');
}

test("a bed's view has its trend, its alarms with their waveform, and a report", async () => {
  await ward.call('POST', 'beds/a/1/admit', { patient: { name: 'Test one', id: 'T-1' } });
  ward.startEdge('a/1', 'desaturation', 10);
  const station = await open('?units=a');
  await tile(station, 'a/1').click();
  await button(card(station, 'Desaturation'), 'Acknowledge').click();
  const entry = station.locator('.entry', { hasText: /Desaturation.*Acknowledged by/s }).last();
  await entry.waitFor();

  for (const span of ['96 h', '10 min']) {
    await button(station, span).click();
    await station.locator('.trends[data-state="ready"]').waitFor();
    await shows(station.locator('.figures'), /Time under 90 %\s*\d.*Lowest SpO2\s*(69|7\d) %/s);
  }
  await entry.click();
  await station.locator('.evidence .pleth canvas').waitFor();
  await station.keyboard.press('Escape');
  await chooseTab(station, 'Sensor');
  await shows(station.getByRole('tabpanel'), /simulated-finger.*660 nm/s);
  assert.match(await download(station, 'Alarms CSV'), /desaturation/);

  const opened = station.context().waitForEvent('page');
  await station.getByRole('link', { name: 'Shift report' }).click();
  const paper = (await opened).locator('.paper');
  await shows(paper, /Test one.*Simulated.*T-1.*Desaturation.*Acknowledged by.*Not a cleared/s);
});

test('names that are markup or formulas stay text, on the page and in the export', async () => {
  ward.startEdge('b/1', 'steady', 4);
  const station = await open('?units=b#bed=b/1');
  const name = station.locator('.bed .tile-name');
  await act(station, 'Admit', 'Admit', { Name: MARKUP });
  await eventually(async () => assert.equal(await name.textContent(), MARKUP));
  await eventually(async () => assert.ok((await download(station, 'Trend CSV')).includes(MARKUP)));

  await act(station, 'Discharge');
  await shows(name, /Nobody admitted/);
  await act(station, 'Admit', 'Admit', { Name: '=1+1' });
  await shows(name, /^=1\+1$/);
  await eventually(async () => {
    const csv = await download(station, 'Trend CSV');
    assert.match(csv, /,"?'=1\+1/);
    assert.doesNotMatch(csv, /,"?=|script/);
  });
  await chooseTab(station, 'Stays');
  await shows(station.getByRole('tabpanel'), /<script>alert/);
  assert.equal(await station.locator('body script, body img').count(), 0);
});

test('settings are checked, saved and logged, and standby blanks the bed', async () => {
  const station = await open('?units=b#bed=b/1');
  await chooseTab(station, 'Settings');
  for (const [entry, answer] of [
    ['5', /Not saved: SpO2 low is 5; set it from/],
    ['91', /^Saved/],
  ] as const) {
    await station.getByLabel('SpO2 low').fill(entry);
    await button(station, 'Save').click();
    await shows(station.getByRole('status'), answer);
  }
  await shows(station.locator('.bed .spo2 .vital-limits'), /91/);
  await eventually(async () => {
    await chooseTab(station, 'Log');
    await station.getByRole('tabpanel').getByText('88 → 91').waitFor({ timeout: 1_000 });
  });

  const number = station.locator('.bed .spo2 .vital-value');
  await act(station, 'Standby', 'Start standby');
  await shows(station.locator('.bed .tile'), /Standby until \d\d:\d\d/);
  assert.match((await number.textContent()) ?? '', DASHES);
  await act(station, 'Resume');
  await shows(number, NUMBER);
});
