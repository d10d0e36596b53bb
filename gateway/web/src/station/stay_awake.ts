/** Asks the browser not to dim the screen, nor to freeze or discard the tab. It may refuse. */
export function stayAwake(): void {
  const keepScreenOn = () => {
    if (!document.hidden) navigator.wakeLock?.request('screen').catch(() => undefined);
  };
  keepScreenOn();
  document.addEventListener('visibilitychange', keepScreenOn);
  // Browsers spare a background tab that holds a lock.
  const forever = () => new Promise(() => undefined);
  navigator.locks?.request('oxiward-station', { mode: 'shared' }, forever).catch(() => undefined);
}
