import { Turns } from './turns';
import type * as t from './types';

const ROOT = '/api/v1';
/** Longer than the gateway's own deadline for history, so that its clearer error comes first. */
const TIMEOUT_MS = 35_000;
/** Reconnecting waits on this call, so it must not hang on a dead connection. */
const SESSION_TIMEOUT_MS = 5_000;
/**
 * A browser has six connections to the gateway for all of its tabs. However slow the database is, a
 * station and a report must leave some for acknowledgements.
 */
const historyTurns = new Turns(2);

/** The message is for people. The status is HTTP's, or 0 if there was no answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

async function call<T>(
  method: string,
  path: string,
  body?: object,
  signal = AbortSignal.timeout(TIMEOUT_MS),
): Promise<T> {
  let response: Response;
  try {
    response = await fetch(ROOT + path, {
      method,
      signal,
      ...(body && { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) }),
    });
    if (response.ok) return (response.status === 204 ? undefined : await response.json()) as T;
  } catch {
    throw new ApiError(0, 'the gateway does not answer');
  }
  const reply = await response.json().catch(() => undefined);
  throw new ApiError(response.status, reply?.error?.message ?? `HTTP error ${response.status}`);
}

function bedPath(bed: string, leaf: string, query: object = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const path = ['/beds', ...bed.split('/').map(encodeURIComponent), leaf].filter(Boolean).join('/');
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Abort `wanted` once nobody will look at the answer, so that the next read need not wait. */
function read<T>(bed: string, leaf: string, query: object, wanted?: AbortSignal): Promise<T> {
  return historyTurns.take(() => {
    const timeout = AbortSignal.timeout(TIMEOUT_MS);
    const signal = wanted ? AbortSignal.any([wanted, timeout]) : timeout;
    return call<T>('GET', bedPath(bed, leaf, query), undefined, signal);
  });
}

/** Every call rejects with an ApiError. */
export const api = {
  session: () =>
    call<t.Session>('GET', '/session', undefined, AbortSignal.timeout(SESSION_TIMEOUT_MS)),
  logIn: (name: string, password: string) => call('POST', '/session', { name, password }),
  logOut: () => call('DELETE', '/session'),
  beds: () => call<{ beds: t.Bed[] }>('GET', '/beds'),
  bed: (bed: string) => call<t.Bed>('GET', bedPath(bed, '')),

  acknowledge: (id: string) => call('POST', `/alarms/${encodeURIComponent(id)}/acknowledge`),
  changeSettings: (bed: string, changes: t.Settings) =>
    call<t.Bed>('PATCH', bedPath(bed, 'settings'), changes),
  admit: (bed: string, patient: t.Patient, profile: string) =>
    call('POST', bedPath(bed, 'admit'), { patient, profile }),
  standby: (bed: string, duration_s: number) =>
    call('POST', bedPath(bed, 'standby'), { duration_s }),
  discharge: (bed: string) => call('POST', bedPath(bed, 'discharge')),

  trend: (bed: string, period: t.Period, step_s: number, wanted?: AbortSignal) =>
    read<t.Trend>(bed, 'trends', { ...period, step_s }, wanted),
  summary: (bed: string, period: t.Period, wanted?: AbortSignal) =>
    read<t.Summary>(bed, 'summary', period, wanted),
  waveform: (bed: string, period: t.Period, wanted?: AbortSignal) =>
    read<{ runs: t.WaveformRun[] }>(bed, 'waveform', period, wanted),
  alarms: (bed: string, period: t.Period, limit: number, wanted?: AbortSignal) =>
    read<{ alarms: t.Alarm[] }>(bed, 'alarms', { ...period, limit }, wanted),
  audit: (bed: string, period: t.Period, wanted?: AbortSignal) =>
    read<{ entries: t.AuditEntry[] }>(bed, 'audit', period, wanted),
  sensors: (bed: string, period: t.Period) => read<{ uses: t.SensorUse[] }>(bed, 'sensors', period),
  stays: (bed: string, wanted?: AbortSignal) => read<{ stays: t.Stay[] }>(bed, 'stays', {}, wanted),
};

export function csvUrl(bed: string, what: 'trends' | 'alarms', period: t.Period): string {
  return ROOT + bedPath(bed, `${what}.csv`, period);
}

export function liveUrl(units: string[]): string {
  const query = new URLSearchParams({ pleth: 'true' });
  if (units.length > 0) query.set('units', units.join(','));
  return `${location.origin.replace(/^http/, 'ws')}${ROOT}/live?${query}`;
}

export function mayAct(session: t.Session | undefined): boolean {
  return session?.role === 'nurse' || session?.role === 'admin';
}
