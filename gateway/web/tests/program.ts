import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, for a machine that is busy with other tests. */
export const PATIENCE_MS = 90_000;

export const built = (name: string) => join(process.env.OXIWARD_BIN ?? '', name);
export const script = (name: string) => join(process.env.OXIWARD_ROOT ?? '', 'scripts', name);

/** Repeats `check` until it stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadlineMs = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadlineMs) throw error;
    }
    await sleep(100);
  }
}

/** A real program. It dies with the test, however that ends. */
export class Program {
  output = '';
  /** Null if a signal ended it. */
  readonly exitCode: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(command: string[], deathSignal = 'KILL') {
    this.child = spawn('setpriv', ['--pdeathsig', deathSignal, ...command]);
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (text) => {
        this.output += text;
      });
    }
    this.exitCode = once(this.child, 'close').then(([code]) => code);
  }

  /** Waits for output that matches, and returns its first group. */
  says(pattern: RegExp): Promise<string> {
    return eventually(() => {
      const match = pattern.exec(this.output);
      if (!match) throw new Error(`no ${pattern} in:\n${this.output}`);
      return match[1] ?? '';
    });
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }
}
