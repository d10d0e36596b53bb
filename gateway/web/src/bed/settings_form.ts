import { api } from '../api/client';
import type { Settings } from '../api/types';
import { button, el, select, setShown, setText } from '../ui/dom';
import { errorText } from '../ui/format';
import { titleOf } from '../ward/words';
import {
  changedSettings,
  inPlainWords,
  SETTING_GROUPS,
  type SettingField,
  toEntry,
} from './setting_fields';

type Control = HTMLInputElement | HTMLSelectElement | HTMLOutputElement;

function entryText(field: SettingField, entry: string): string {
  return field.optional && Number(entry) === 0 ? 'Off' : titleOf(entry);
}

function controlFor(field: SettingField, editable: boolean): Control {
  if (!editable) return el('output');
  if (field.choices) {
    const options = field.choices.map((key): [string, string] => [key, entryText(field, key)]);
    return select(options, '');
  }
  const placeholder = field.optional ? 'Off' : '';
  return Object.assign(el('input'), { inputMode: 'decimal', autocomplete: 'off', placeholder });
}

/** A bed's settings, which a nurse may change and a viewer only read. */
export class SettingsForm {
  readonly root = el('form', 'settings');
  private readonly controls = new Map<SettingField, Control>();
  private readonly message = el('p');
  private readonly buttons = el('div', 'settings-buttons');
  private latest: Settings = {};
  /** What the controls were filled from. It lags behind `latest` while somebody is editing. */
  private base: Settings = {};
  /** What the last save gave, as JSON. The live stream may bring older settings first. */
  private saved = '';
  private editing = false;

  constructor(
    private readonly bed: string,
    private readonly editable: boolean,
  ) {
    for (const [title, fields] of Object.entries(SETTING_GROUPS)) {
      this.root.append(el('h3', '', title), ...fields.map((field) => this.row(field)));
    }
    if (!editable) return;
    this.message.role = 'status';
    const discard = button('button', () => this.reset(''), 'Discard');
    this.buttons.append(discard, el('button', 'button primary', 'Save'));
    this.root.append(el('footer', '', this.message, this.buttons));
    this.root.oninput = () => this.edited();
    this.root.onsubmit = (event) => {
      event.preventDefault();
      void this.save();
    };
  }

  update(settings: Settings): void {
    const json = JSON.stringify(settings);
    if (json === JSON.stringify(this.latest)) return;
    this.latest = settings;
    if (!this.editing) this.reset(json === this.saved ? 'Saved.' : '');
  }

  private row(field: SettingField): HTMLElement {
    const control = controlFor(field, this.editable);
    this.controls.set(field, control);
    return el('label', 'setting', el('span', '', field.label), control, el('i', '', field.unit));
  }

  private entries(): Map<string, string> {
    return new Map([...this.controls].map(([field, control]) => [field.key, control.value]));
  }

  private say(className: string, text: string): void {
    this.message.className = className;
    setText(this.message, text);
  }

  private reset(message: string): void {
    this.base = this.latest;
    this.editing = false;
    for (const [field, control] of this.controls) {
      const entry = toEntry(field, this.base);
      control.value = this.editable ? entry : entryText(field, entry);
      control.toggleAttribute('disabled', false);
    }
    setShown(this.buttons, false);
    this.say('hint', message);
  }

  private edited(): void {
    this.editing = true;
    const newProfile = this.entries().get('profile') !== this.base.profile;
    for (const [field, control] of this.controls) {
      control.toggleAttribute('disabled', newProfile && field.key !== 'profile');
    }
    setShown(this.buttons, true);
    this.say('hint', newProfile ? 'A new profile resets every other setting.' : 'Not saved yet.');
  }

  private async save(): Promise<void> {
    try {
      const changes = changedSettings(this.base, this.entries());
      if (Object.keys(changes).length > 0) {
        this.latest = (await api.changeSettings(this.bed, changes)).settings ?? this.latest;
      }
      this.saved = JSON.stringify(this.latest);
      this.reset('Saved.');
    } catch (error) {
      this.say('problem', `Not saved: ${inPlainWords(errorText(error))}`);
    }
  }
}
