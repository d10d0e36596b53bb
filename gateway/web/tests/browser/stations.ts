import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, afterEach, before } from 'node:test';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { eventually, PATIENCE_MS } from '../program';
import { Ward } from './ward';

declare global {
  interface Window {
    /** The peak of what the page has sent to the speakers in the last 0.7 s or so. */
    loudness(): number;
  }
}

/** Runs in the page before its own script, and listens in on whatever that plays. */
function tapSound(): void {
  const connect = AudioNode.prototype.connect as (this: AudioNode, to: AudioNode) => AudioNode;
  const samples = new Float32Array(32_768);
  let tap: AnalyserNode | undefined;
  Object.assign(AudioBufferSourceNode.prototype, {
    connect(this: AudioNode, to: AudioNode) {
      tap ??= new AnalyserNode(this.context, { fftSize: samples.length });
      if (to instanceof AudioDestinationNode) connect.call(this, tap);
      return connect.call(this, to);
    },
  });
  window.loudness = () => {
    tap?.getFloatTimeDomainData(samples);
    return samples.reduce((peak, value) => Math.max(peak, value), 0);
  };
}

export interface Setting {
  secure?: boolean;
  /** As in a browser that nobody has configured: no sound until the page is touched. */
  soundBlocked?: boolean;
}

/**
 * Gives a file's tests a ward, and a way to open stations on it. A test fails if a page throws,
 * breaks the content security policy, opens a blocking dialog or asks another server for anything.
 */
export function setUp({ secure = false, soundBlocked = false }: Setting = {}) {
  const ward = new Ward(secure);
  const faults: string[] = [];
  let browser: Browser;

  before(async () => {
    await ward.start();
    const policy = soundBlocked ? 'document-user-activation-required' : 'no-user-gesture-required';
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? String(execFileSync('which', ['chromium'])).trim(),
      args: ['--disable-gpu', '--disable-quic', `--autoplay-policy=${policy}`],
    });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    assert.deepEqual(faults.splice(0), []);
  });
  after(async () => {
    await browser?.close();
    await ward.stop();
  });

  async function open(path = ''): Promise<Page> {
    const viewport = { width: 1920, height: 1080 };
    const context = await browser.newContext({ viewport, ignoreHTTPSErrors: secure });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
    context.on(
      'console',
      (line) => /Security Policy/.test(line.text()) && faults.push(line.text()),
    );
    context.on('request', (it) => it.url().startsWith(ward.url) || faults.push(it.url()));
    await context.addInitScript(tapSound);
    const page = await context.newPage();
    await page.goto(ward.url + path);
    return page;
  }

  return { ward, open, faults };
}

export const tile = (page: Page, bed: string) => page.locator(`.grid [data-bed="${bed}"]`);
export const spo2 = (page: Page, bed: string) => tile(page, bed).locator('.spo2 .vital-value');
export const card = (page: Page, text: string) => page.locator('.card', { hasText: text });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

export const NUMBER = /^\d+$/;
export const DASHES = /^– –$/;

export function shows(locator: Locator, pattern: RegExp): Promise<void> {
  return eventually(async () => assert.match((await locator.allInnerTexts()).join(''), pattern));
}

/** Waits until the page has chosen this tone, and sound really comes out. */
export async function hear(page: Page, priority: string): Promise<void> {
  await page.locator(`body[data-tone="${priority}"]`).waitFor({ state: 'attached' });
  await eventually(async () => assert.ok((await page.evaluate(() => window.loudness())) > 0.3));
}

export async function hearNothing(page: Page): Promise<void> {
  await page.locator('body:not([data-tone])').waitFor({ state: 'attached' });
  await eventually(async () => assert.equal(await page.evaluate(() => window.loudness()), 0));
}
