import { button, type Child, el, fill } from '../ui/dom';
import { errorText } from '../ui/format';

type Content = (wanted: AbortSignal) => Child[] | Promise<Child[]>;

/** A panel of tabs. Each tab's content is asked for whenever it is chosen. */
export function tabs(contents: Record<string, Content>, shown: AbortSignal): HTMLElement {
  const body = el('div', 'tab-body');
  body.role = 'tabpanel';
  let load: AbortController | undefined;
  shown.addEventListener('abort', () => load?.abort());
  const buttons = Object.entries(contents).map(([name, content]) => {
    const choose = async () => {
      for (const other of buttons) other.ariaSelected = String(other === tab);
      fill(body);
      load?.abort();
      load = new AbortController();
      const { signal } = load;
      const children = await Promise.resolve(content(signal)).catch((error) => [
        el('p', 'problem', `Unavailable: ${errorText(error)}`),
      ]);
      if (!signal.aborted) fill(body, ...children);
    };
    const tab = button('', choose, name);
    tab.role = 'tab';
    return tab;
  });
  const list = el('div', 'tab-list', ...buttons);
  list.role = 'tablist';
  buttons[0]?.click();
  return el('section', 'panel tabs', list, body);
}
