import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { button, card, hear, hearNothing, setUp, shows, tile } from './stations';

const { ward, open } = setUp({ secure: true });

const PASSWORD = 'only for this test';

async function logIn(station: Page, name: string, password = PASSWORD): Promise<void> {
  await station.getByLabel('Name').fill(name);
  await station.getByLabel('Password').fill(password);
  await button(station, 'Log in').click();
}

test('a viewer sees its own unit and has no controls; a nurse acknowledges by name', async () => {
  ward.user(['add', 'wall', '--role', 'viewer', '--units', 'icu'], PASSWORD);
  ward.user(['add', 'night', '--role', 'nurse', '--all-units'], PASSWORD);
  ward.startEdge('icu/1', 'desaturation', 10);
  ward.startEdge('hdu/1', 'steady');
  assert.match(ward.url, /^https:/);
  const [viewer, nurse] = [await open(), await open()];
  await logIn(nurse, 'night', 'not the password');
  await shows(nurse.locator('.login .problem'), /password/);
  assert.equal(await nurse.locator('.tile').count(), 0);
  await logIn(nurse, 'night');
  await tile(nurse, 'hdu/1').waitFor();

  await logIn(viewer, 'wall');
  await card(viewer, 'Desaturation').waitFor();
  assert.equal(await tile(viewer, 'hdu/1').count(), 0);
  await tile(viewer, 'icu/1').click();
  await viewer.getByRole('tab', { name: 'Settings' }).click();
  await shows(viewer.getByRole('tabpanel'), /SpO2 low\s*88/);
  const controls = viewer.getByRole('button', {
    name: /Acknowledge$|Admit|Standby|Discharge|Save/,
  });
  assert.equal(await controls.count(), 0);
  assert.equal(await viewer.locator('.stage :is(input, select)').count(), 0);

  await button(card(nurse, 'Desaturation'), 'Acknowledge').click();
  await viewer.getByRole('tab', { name: 'Alarms' }).click();
  await shows(viewer.getByRole('tabpanel'), /Acknowledged by night/);
});

test('a session that ends is as loud as a lost link, over a reload too; a logout is not', async () => {
  const station = await open();
  await logIn(station, 'night');
  await tile(station, 'hdu/1').waitFor();
  ward.user(['password', 'night'], `${PASSWORD}, changed`);
  for (const reload of [false, true]) {
    if (reload) await station.reload();
    await shows(station.locator('.notice.blind:visible'), /Session ended.*not monitoring/s);
    await hear(station, 'high');
    assert.equal(await station.locator('.tile').count(), 0);
  }

  await logIn(station, 'night', `${PASSWORD}, changed`);
  await tile(station, 'hdu/1').waitFor();
  await button(station, 'Log out').click();
  await button(station.getByRole('dialog'), 'Log out').click();
  await button(station, 'Log in').waitFor();
  await hearNothing(station);
  assert.equal(await station.locator('.notice:visible').count(), 0);
});
