/** A number is blanked when its source has been silent for this long. */
export const SILENCE_MS = 5_000;
/** How long a sound may be paused: as long as the server pauses an acknowledged alarm. */
export const PAUSE_MS = 120_000;

/** The wall clock gaining this much on the page's clock between two looks means a sleep. */
const SLEEP_MS = 2_000;

let sleptMs = 0;
let wallLeadMs = Date.now() - performance.now();

/** A clock that never goes back and, unlike performance.now(), counts time spent asleep. */
export function nowMs(): number {
  const pageMs = performance.now();
  const leadMs = Date.now() - pageMs;
  if (leadMs - wallLeadMs > SLEEP_MS) sleptMs += leadMs - wallLeadMs;
  wallLeadMs = leadMs;
  return pageMs + sleptMs;
}
