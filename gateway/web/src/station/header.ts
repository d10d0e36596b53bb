import type { Session } from '../api/types';
import { DISCLAIMER, wordmark } from '../ui/brand';
import { button, el, setShown, setText } from '../ui/dom';
import { count, exactTime, shortDate } from '../ui/format';
import { icon } from '../ui/icons';
import type { WardState } from '../ward/ward';

export interface HeaderActions {
  chooseUnits(): void;
  testSound(): void;
  logOut(): void;
}

export class Header {
  readonly root: HTMLElement;
  private readonly units: HTMLElement;
  private readonly census = el('span', 'census');
  private readonly user = el('span', 'user');
  private readonly logOut: HTMLElement;
  private readonly date = el('span', 'date');
  private readonly clock = el('span', 'clock');

  constructor(actions: HeaderActions) {
    this.units = button('button units', actions.chooseUnits);
    this.logOut = button('button quiet', actions.logOut, 'Log out');
    this.root = el(
      'header',
      'header',
      wordmark(),
      this.units,
      this.census,
      el('span', 'disclaimer', DISCLAIMER),
      button('button quiet', actions.testSound, icon('sound'), 'Test sound'),
      this.user,
      this.logOut,
      this.date,
      this.clock,
    );
  }

  update({ beds, timeMs }: WardState, session: Session | undefined, units: string[]): void {
    const standby = beds.filter(({ bed }) => bed.monitoring === 'standby').length;
    setShown(this.units, session !== undefined);
    setText(this.units, units.length > 0 ? `Only ${units.join(', ')}` : 'All units');
    setShown(this.census, session !== undefined);
    setText(this.census, count(beds.length, 'bed') + (standby ? `, ${standby} in standby` : ''));
    const loggedIn = session !== undefined && !session.insecure;
    setText(this.user, loggedIn ? `${session.name} · ${session.role}` : '');
    setShown(this.logOut, loggedIn);
    setText(this.date, shortDate(timeMs));
    setText(this.clock, exactTime(timeMs));
  }
}
