import { nowMs, SILENCE_MS } from '../ward/clock';
import { ApiError, api, liveUrl } from './client';
import { Lateness } from './lateness';
import type { LiveUpdate, Session } from './types';

const RETRY_MS = 1_000;
/** While logged out, in case somebody logs in from another tab. */
const LOGGED_OUT_RETRY_MS = 5_000;

export interface LinkListener {
  /** A stream is about to open, and a snapshot will follow. Returns the units to ask for. */
  opening(session: Session): string[];
  update(update: LiveUpdate): void;
  loggedOut(): void;
}

/** Keeps the live stream open. It never gives up, and passes on nothing that is out of date. */
export class Link {
  private socket: WebSocket | undefined;
  private heardAtMs = 0;
  private retry: number | undefined;
  private attempt = 0;

  constructor(private readonly listener: LinkListener) {}

  /** Drops the stream, if there is one, and opens another. */
  connect(delayMs = 0): void {
    if (this.socket) {
      this.socket.onmessage = null;
      this.socket.onclose = null;
      this.socket.close();
      this.socket = undefined;
    }
    const attempt = ++this.attempt;
    clearTimeout(this.retry);
    this.retry = window.setTimeout(() => this.identify(attempt), delayMs);
  }

  /** Call often: a dead connection can look open for many minutes. */
  checkSilence(): void {
    if (this.socket && nowMs() - this.heardAtMs >= SILENCE_MS) this.connect();
  }

  // A browser does not say why a WebSocket was refused, so the session is asked for first.
  private async identify(attempt: number): Promise<void> {
    try {
      const session = await api.session();
      if (attempt === this.attempt) this.open(this.listener.opening(session));
    } catch (error) {
      if (attempt !== this.attempt) return;
      const loggedOut = error instanceof ApiError && error.status === 401;
      this.connect(loggedOut ? LOGGED_OUT_RETRY_MS : RETRY_MS);
      if (loggedOut) this.listener.loggedOut();
    }
  }

  private open(units: string[]): void {
    const lateness = new Lateness();
    this.heardAtMs = nowMs();
    this.socket = new WebSocket(liveUrl(units));
    this.socket.onclose = () => this.connect(RETRY_MS);
    this.socket.onmessage = (message) => {
      try {
        this.take(JSON.parse(message.data), lateness);
      } catch (error) {
        // The update may have held an alarm, and only a new snapshot will bring that back.
        this.connect(RETRY_MS);
        throw error;
      }
    };
  }

  private take(update: LiveUpdate, lateness: Lateness): void {
    if (update.time && lateness.of(Date.parse(update.time), nowMs()) >= SILENCE_MS) {
      this.connect();
      return;
    }
    this.heardAtMs = nowMs();
    this.listener.update(update);
  }
}
