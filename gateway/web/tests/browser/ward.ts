import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { built, Program, script } from '../program';

/** PostgreSQL, a processor, a gateway and simulated beds, all real, on loopback. */
export class Ward {
  url = '';
  processor!: Program;
  gateway!: Program;
  private address = '';
  private readonly folder = mkdtempSync(join(tmpdir(), 'oxiward-page.'));
  private readonly programs: Program[] = [];

  /** A secure ward has certificates, HTTPS and logins. */
  constructor(private readonly secure = false) {
    chmodSync(this.folder, 0o711); // Under root, PostgreSQL runs as a user of its own.
  }

  async start(): Promise<void> {
    if (this.secure) execFileSync(built('oxiward'), ['certs', 'init', '--ca', this.path('ca')]);
    const database = this.postgres('start');
    this.processor = this.run('processor', ['--listen', '127.0.0.1:0', '--database', database]);
    this.address = await this.processor.says(/listening on (\S+)/);
    this.gateway = this.run('gateway', ['--listen', '127.0.0.1:0', '--processor', this.address]);
    this.url = await this.gateway.says(/serving the station at (\S+)/);
  }

  async stop(): Promise<void> {
    for (const program of this.programs) program.signal('SIGKILL');
    await Promise.all(this.programs.map((program) => program.exitCode));
    this.postgres('stop');
    rmSync(this.folder, { recursive: true });
  }

  startEdge(bed: string, scenario: string, speed = 1): Program {
    const source = ['--simulate', scenario, '--speed', String(speed)];
    return this.run('edge', ['--bed', bed, '--processor', this.address, ...source], bed);
  }

  /** Calls the JSON API of a ward that is not secure. */
  async call(method: string, path: string, body?: object): Promise<void> {
    const response = await fetch(`${this.url}api/v1/${path}`, {
      method,
      ...(body && { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) }),
    });
    assert.ok(response.ok, await response.text());
  }

  /** Runs `oxiward-gateway user`, with the password on its standard input. */
  user(command: string[], password = ''): void {
    const options = ['user', ...command, '--state-dir', this.path('gateway')];
    execFileSync(built('oxiward-gateway'), options, { input: `${password}\n` });
  }

  private path(name: string): string {
    return join(this.folder, name);
  }

  private postgres(verb: string): string {
    return String(execFileSync(script('postgres'), [verb, this.path('postgres')])).trim();
  }

  private run(role: string, options: string[], bed?: string): Program {
    const name = bed?.replace('/', '-') ?? role;
    const certs = this.path(`${name}-certs`);
    if (this.secure) {
      const holder = ['--role', role, ...(bed ? ['--bed', bed] : []), '--out', certs];
      execFileSync(built('oxiward'), ['certs', 'issue', '--ca', this.path('ca'), ...holder]);
    }
    const access = this.secure ? ['--certs', certs] : ['--insecure'];
    const state = ['--state-dir', this.path(name)];
    const program = new Program([built(`oxiward-${role}`), ...options, ...access, ...state]);
    this.programs.push(program);
    return program;
  }
}
