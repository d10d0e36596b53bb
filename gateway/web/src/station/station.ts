import { ApiError, api, mayAct } from '../api/client';
import { Link, type LinkListener } from '../api/link';
import type { LiveUpdate, Session } from '../api/types';
import { Annunciator } from '../sound/annunciator';
import { Speaker } from '../sound/speaker';
import { el, fill, setAttribute, setShown } from '../ui/dom';
import { errorText } from '../ui/format';
import { type AlarmGroup, sounds } from '../ward/alarms';
import { nowMs, SILENCE_MS } from '../ward/clock';
import { Ward, type WardState } from '../ward/ward';
import { alarmTitle, bedName, priorityMark } from '../ward/words';
import { AlarmBar } from './alarm_bar';
import { FLASH_STEP_MS, flash } from './alarm_look';
import { Curtain } from './curtain';
import { Duty } from './duty';
import { Header } from './header';
import { Login } from './login';
import { Notices, type Trouble } from './notices';
import { chooseUnits, chosenUnits } from './route';
import { Stage } from './stage';
import { stayAwake } from './stay_awake';
import { pickUnits } from './unit_picker';

/** A page that has not refreshed for this long has hung. It leaves a lost link time to be told. */
const HUNG_MS = SILENCE_MS + 1_500;
/** A page that is allowed sound still takes a moment to start it. */
const SOUND_START_MS = 700;

function tabTitle({ alarms }: WardState, trouble: Trouble): string {
  const alarm = alarms.find(sounds);
  if (trouble.blind) return '!!! Not monitoring';
  if (alarm)
    return `${priorityMark(alarm)} ${alarm.bed && bedName(alarm.bed)} ${alarmTitle(alarm)}`;
  return trouble.mute ? '!! Sound is off' : 'Oxiward';
}

/** The central station: joins the link, the ward's state, the speaker and the screen. */
export class Station implements LinkListener {
  private readonly link = new Link(this);
  private readonly duty = new Duty();
  private readonly annunciator = new Annunciator();
  private readonly speaker = new Speaker();
  private readonly curtain = new Curtain(HUNG_MS);
  private readonly stage = new Stage();
  private readonly bar = new AlarmBar((group) => this.acknowledge(group));
  private readonly notices = new Notices(() => this.annunciator.pause(nowMs()));
  private readonly login = new Login(() => this.link.connect());
  private readonly header = new Header({
    chooseUnits: () => this.askForUnits(),
    testSound: () => this.speaker.test(),
    logOut: () => this.askToLogOut(),
  });
  private readonly startedMs = nowMs();
  private ward = new Ward(nowMs(), Date.now());
  private session: Session | undefined;
  private needsLogin = false;
  private units: string[] = [];
  private refreshedMs = 0;

  start(): void {
    const parts = [this.header, this.notices, this.bar, this.stage, this.login];
    fill(document.body, el('div', 'station', ...parts.map(({ root }) => root)), this.curtain.root);
    let step = 0;
    setInterval(() => {
      flash(++step);
      this.refresh();
    }, FLASH_STEP_MS);
    for (const change of ['hashchange', 'visibilitychange', 'click']) {
      addEventListener(change, () => this.refresh());
    }
    stayAwake();
    this.link.connect();
    this.refresh();
  }

  opening(session: Session): string[] {
    const mayBeSeen = (unit: string) => session.units.length === 0 || session.units.includes(unit);
    const chosen = chosenUnits().filter(mayBeSeen);
    const units = chosen.length > 0 ? chosen : session.units;
    // The ward keeps beds that a snapshot leaves out, and those may no longer be this user's to see.
    if (this.needsLogin || String(units) !== String(this.units)) this.forgetWard();
    this.session = session;
    this.units = units;
    this.needsLogin = false;
    this.duty.set(true);
    this.ward.expectSnapshot();
    return units;
  }

  update(update: LiveUpdate): void {
    this.ward.apply(update, nowMs());
    // A background tab's timers are slowed but its messages are not, so these drive it too.
    const overdue = nowMs() - this.refreshedMs > 2 * FLASH_STEP_MS;
    if (overdue || update.alarms.length > 0 || update.snapshot_complete) this.refresh();
    this.stage.takePleth(update.pleth);
  }

  loggedOut(): void {
    if (!this.needsLogin) this.forgetWard();
    this.needsLogin = true;
    this.session = undefined;
    this.refresh();
  }

  private forgetWard(): void {
    this.ward = new Ward(nowMs(), Date.now());
    this.stage.clear();
  }

  private blindness(ward: WardState): Trouble['blind'] {
    if (this.needsLogin) return this.duty.isOn ? 'session' : undefined;
    return ward.link === 'lost' ? 'link' : undefined;
  }

  private refresh(): void {
    const now = nowMs();
    this.refreshedMs = now;
    this.link.checkSilence();
    const ward = this.ward.state(now);
    const blind = this.blindness(ward);
    // Sound comes first, so that a fault in drawing cannot silence it.
    const tone = this.annunciator.decide(ward.alarms, blind !== undefined, now);
    this.speaker.play(tone.priority, tone.anew);

    const offDuty = this.needsLogin && !blind;
    const mute = !this.speaker.works(now) && !offDuty && now - this.startedMs > SOUND_START_MS;
    const pausedMs = this.annunciator.pausedMs(now);
    this.draw(ward, { blind, silentMs: ward.silentMs, pausedMs, mute }, now);

    const noBackstop = offDuty || tone.priority === 'high';
    this.speaker.soundUnlessCalledWithin(noBackstop ? undefined : Math.max(pausedMs, HUNG_MS));
    this.curtain.hold();
  }

  private draw(ward: WardState, trouble: Trouble, now: number): void {
    const title = tabTitle(ward, trouble);
    if (document.title !== title) document.title = title;
    setAttribute(document.body, 'data-tone', this.speaker.priority);
    this.notices.update(trouble);
    this.header.update(ward, this.session, this.units);
    this.login.setShown(this.needsLogin);
    setShown(this.bar.root, !this.needsLogin);
    setShown(this.stage.root, !this.needsLogin);
    this.bar.update(ward, mayAct(this.session), now);
    this.stage.update(ward, mayAct(this.session));
  }

  // A server's alarm changes on the screen only when the server's event says that it has.
  private async acknowledge(group: AlarmGroup): Promise<void> {
    for (const alarm of group) {
      try {
        if (alarm.local) this.ward.acknowledgeHere(alarm, nowMs());
        else await api.acknowledge(alarm.id);
      } catch (error) {
        const status = error instanceof ApiError ? error.status : 0;
        if (status === 404) continue; // It ended meanwhile.
        // The role has changed, or the session has ended.
        if (status === 401 || status === 403) this.link.connect();
        this.notices.report(`Not acknowledged: ${errorText(error)}`);
        return;
      }
    }
  }

  private askForUnits(): void {
    pickUnits(this.stage.sheet, chosenUnits(), (units) => {
      chooseUnits(units);
      this.link.connect();
    }).catch((error) => this.notices.report(`Cannot list the units: ${errorText(error)}`));
  }

  private askToLogOut(): void {
    const warning = el('p', 'hint', 'This station will stop showing and sounding alarms.');
    this.stage.sheet.ask('Log out?', 'Log out', [warning], async () => {
      await api.logOut();
      this.duty.set(false);
      this.link.connect();
    });
  }
}
