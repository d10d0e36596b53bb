import { api } from '../api/client';
import { el, field, setShown, setText } from '../ui/dom';
import { errorText } from '../ui/format';
import { sentenceCase } from '../ward/words';

export class Login {
  readonly root: HTMLElement;
  private readonly name = el('input');
  private readonly password = el('input');
  private readonly problem = el('p', 'problem');
  private readonly submit = el('button', 'button primary', 'Log in');

  constructor(private readonly onLoggedIn: () => void) {
    Object.assign(this.name, { autocomplete: 'username', autocapitalize: 'none', required: true });
    Object.assign(this.password, { type: 'password', autocomplete: 'current-password' });
    this.password.required = true;
    this.problem.role = 'alert';
    const form = el(
      'form',
      'form sheet',
      el('h1', '', 'Central station'),
      el('p', 'hint', 'This screen shows no beds and no alarms until somebody logs in.'),
      field('Name', this.name),
      field('Password', this.password),
      this.problem,
      this.submit,
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.logIn();
    };
    this.root = el('div', 'login', form);
    this.root.hidden = true;
  }

  setShown(shown: boolean): void {
    const appears = shown && this.root.hidden;
    setShown(this.root, shown);
    if (appears) this.name.focus();
  }

  private async logIn(): Promise<void> {
    this.submit.disabled = true;
    setText(this.problem, '');
    try {
      await api.logIn(this.name.value.trim(), this.password.value);
      this.onLoggedIn();
    } catch (error) {
      setText(this.problem, sentenceCase(errorText(error)));
    }
    this.password.value = '';
    this.submit.disabled = false;
  }
}
