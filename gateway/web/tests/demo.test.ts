import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Program, script } from './program';

const demo = (...options: string[]) => new Program([script('demo'), ...options], 'TERM');
const stateFolder = (run: Program) => run.says(/ward in (\S+)/);

function processesUsing(folder: string): string[] {
  const commandOf = (pid: string) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
    } catch {
      return '';
    }
  };
  const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return pids.map(commandOf).filter((command) => command.includes(folder));
}

async function assertEndsCleanly(run: Program): Promise<void> {
  assert.equal(await run.exitCode, 0, run.output);
  const folder = await stateFolder(run);
  assert.deepEqual(processesUsing(folder), []);
  assert.equal(existsSync(folder), false);
}

test('the demo alarms, lets a second run beside it, and leaves nothing behind', async (context) => {
  const first = demo();
  context.after(() => first.signal('SIGTERM'));
  const url = await first.says(/Nurse station: +(\S+)/);
  assert.match(await (await fetch(url)).text(), /app\.js/);
  // PostgreSQL, the processor and eight edges.
  assert.equal(processesUsing(await stateFolder(first)).length, 10);

  const second = demo('--beds', '1', '--seconds', '2');
  assert.notEqual(await second.says(/Nurse station: +(\S+)/), url);
  await assertEndsCleanly(second);

  await first.says(/ALARM.*probe_off/);
  await first.says(/ALARM.*desaturation/);
  assert.match(first.output, /icu\/8 +SpO2 +\d/);
  first.signal('SIGINT');
  await assertEndsCleanly(first);
});

test('a bad option is refused before anything starts', async () => {
  for (const options of [['--beds', '0'], ['--beds=101'], ['--seconds'], ['--bed', '3']]) {
    const run = demo(...options);
    assert.equal(await run.exitCode, 1);
    assert.match(run.output, /demo: .*--/);
    assert.doesNotMatch(run.output, /Starting/);
  }
});
