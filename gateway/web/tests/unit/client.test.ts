import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { api } from '../../src/api/client';
import { loadHistory } from '../../src/bed/history';

test('history that hangs holds two connections, and none once it is not wanted', async (t) => {
  const open = new Set<string>();
  t.mock.method(globalThis, 'fetch', async (url: string, { method, signal }: RequestInit) => {
    signal?.throwIfAborted();
    if (method === 'POST') return new Response('{}');
    open.add(url);
    await new Promise((end) => signal?.addEventListener('abort', end));
    open.delete(url);
    throw signal?.reason;
  });
  const openBeds = async () => {
    await settle();
    return [...open].map((url) => url.split('/')[5]);
  };
  const [first, second] = [1, 2].map((place) => {
    const load = new AbortController();
    loadHistory(`icu/${place}`, { last_s: 600 }, load.signal).catch(() => undefined);
    return load;
  });
  assert.deepEqual(await openBeds(), ['1', '1']);
  await api.acknowledge('a');
  first?.abort();
  assert.deepEqual(await openBeds(), ['2', '2']);
  second?.abort();
  assert.deepEqual(await openBeds(), []);
});
