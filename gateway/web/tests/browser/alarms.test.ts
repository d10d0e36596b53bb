import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Locator } from 'playwright-core';
import { eventually } from '../program';
import { button, card, DASHES, hear, hearNothing, setUp, shows, spo2, tile } from './stations';

const { ward, open } = setUp();

/** By the median of a few half-periods, so that a late timer on a busy machine does not count. */
function flashHz(alarm: Locator, changes: number): Promise<number> {
  return alarm.evaluate(async (element, wanted) => {
    const timesMs: number[] = [];
    for (let last = getComputedStyle(element).backgroundColor; timesMs.length <= wanted; ) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      const colour = getComputedStyle(element).backgroundColor;
      if (colour !== last) timesMs.push(performance.now());
      last = colour;
    }
    const halvesMs = timesMs.slice(1).map((timeMs, index) => timeMs - (timesMs[index] ?? 0));
    return 500 / (halvesMs.sort((a, b) => a - b)[Math.floor(wanted / 2)] ?? 0);
  }, changes);
}

// Each test has a unit of its own, so that the alarms of the others are not heard.

test('an alarm sounds at two stations, and acknowledging at one quiets both', async () => {
  ward.startEdge('a/1', 'steady', 4);
  const stations = [await open('?units=a'), await open('?units=a')] as const;
  await shows(spo2(stations[0], 'a/1'), /^9[678]$/);
  await ward.call('PATCH', 'beds/a/1/settings', { spo2_low_limit: 99, spo2_delay_s: 0 });
  for (const station of stations) await shows(tile(station, 'a/1'), /!!\s*SpO2 low/);
  await Promise.all(stations.map((station) => hear(station, 'medium')));
  const hz = await flashHz(card(stations[0], 'SpO2 low'), 3);
  assert.ok(hz >= 0.4 && hz <= 0.8, `${hz} Hz`);

  await button(card(stations[0], 'SpO2 low'), 'Acknowledge').click();
  await shows(card(stations[1], 'SpO2 low'), /Acknowledged by \S+/);
  assert.equal(await button(stations[1], 'Acknowledge').count(), 0);
  await Promise.all(stations.map(hearNothing));
  await ward.call('POST', 'beds/a/1/standby', { duration_s: 600 });
});

test('a desaturation that has ended stays red and loud until the A key', async () => {
  const station = await open('?units=b');
  ward.startEdge('b/1', 'desaturation', 8);
  await hear(station, 'high');
  const hz = await flashHz(card(station, 'Desaturation'), 7);
  assert.ok(hz >= 1.4 && hz <= 2.8, `${hz} Hz`);
  await shows(card(station, 'Desaturation'), /!!!.*Ended unseen/s);
  assert.match(await station.title(), /^!!! B 1 Desaturation/);
  await eventually(async () => {
    await station.keyboard.press('a');
    assert.equal(await card(station, 'Desaturation').count(), 0);
  });
});

test('a sensor that comes off shows dashes, the reason and a picture', async () => {
  const station = await open('?units=c');
  ward.startEdge('c/1', 'probe-off', 5);
  await eventually(async () => {
    assert.match((await tile(station, 'c/1').allInnerTexts()).join(), /Sensor off: \w+/);
    assert.match(await spo2(station, 'c/1').innerText(), DASHES);
    assert.ok(
      await tile(station, 'c/1')
        .getByRole('img', { name: /fingertip/ })
        .isVisible(),
    );
  });
  await shows(tile(station, 'c/1'), /simulated/i);
});
