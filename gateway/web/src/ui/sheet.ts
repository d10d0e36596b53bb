import { button, type Child, el, fill, setText } from './dom';
import { errorText } from './format';
import { icon } from './icons';

/**
 * Holds one dialog at a time, over the stage alone. The browser's own modal dialogs are never used:
 * they would cover the alarm bar, or stop the page while they are open.
 */
export class Sheet {
  readonly root = el('div', 'scrim');
  private opener: Element | null = null;
  private dialog = new AbortController();

  constructor() {
    this.root.hidden = true;
    addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || this.root.hidden) return;
      event.stopImmediatePropagation();
      this.close();
    });
  }

  /** Aborts when the dialog that is now on show closes, or gives way to another. */
  get signal(): AbortSignal {
    return this.dialog.signal;
  }

  show(title: string, ...content: Child[]): HTMLElement {
    this.dialog.abort();
    this.dialog = new AbortController();
    const close = button('button quiet', () => this.close(), icon('close'));
    close.ariaLabel = 'Close';
    const sheet = el('section', 'sheet', el('header', '', el('h2', '', title), close), ...content);
    sheet.role = 'dialog';
    sheet.ariaLabel = title;
    this.opener = document.activeElement;
    fill(this.root, sheet);
    this.root.hidden = false;
    (sheet.querySelector<HTMLElement>('input, select') ?? close).focus();
    return sheet;
  }

  /** A form that closes once `submit` has succeeded, and otherwise says why it has not. */
  ask(title: string, verb: string, content: Child[], submit: () => Promise<unknown>): void {
    const problem = el('p', 'problem');
    problem.role = 'alert';
    const confirm = el('button', 'button primary', verb);
    const cancel = button('button', () => this.close(), 'Cancel');
    const form = el('form', 'form', ...content, problem, el('footer', '', cancel, confirm));
    form.onsubmit = async (event) => {
      event.preventDefault();
      confirm.disabled = true;
      try {
        await submit();
        if (form.isConnected) this.close();
      } catch (error) {
        setText(problem, `Not done: ${errorText(error)}`);
      }
      confirm.disabled = false;
    };
    this.show(title, form);
  }

  close(): void {
    if (this.root.hidden) return;
    this.dialog.abort();
    this.root.hidden = true;
    fill(this.root);
    if (this.opener instanceof HTMLElement) this.opener.focus();
  }
}
