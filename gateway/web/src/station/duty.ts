const KEY = 'oxiward.on-duty';

/**
 * Whether this browser was watching a ward and nobody logged it out. It outlasts a reload, so a wall
 * display that comes back to a login screen calls for help.
 */
export class Duty {
  private on = false;

  constructor() {
    try {
      this.on = localStorage.getItem(KEY) !== null;
    } catch {
      // Storage is forbidden, so only this page load is remembered.
    }
  }

  get isOn(): boolean {
    return this.on;
  }

  set(on: boolean): void {
    this.on = on;
    try {
      if (on) localStorage.setItem(KEY, '');
      else localStorage.removeItem(KEY);
    } catch {
      // As above.
    }
  }
}
