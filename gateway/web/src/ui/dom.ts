// The only ways in which the page makes elements. Strings become text nodes and are never parsed,
// so people's text stays text.

export type Child = Node | string | false | undefined;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => child !== false && child !== undefined);
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...present(children));
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function button(className: string, onClick: () => void, ...children: Child[]) {
  return Object.assign(el('button', className, ...children), { type: 'button', onclick: onClick });
}

export function link(className: string, href: string, ...children: Child[]) {
  return Object.assign(el('a', className, ...children), { href });
}

export function field(label: string, control: HTMLElement): HTMLLabelElement {
  return el('label', 'field', el('span', '', label), control);
}

export function select(options: [value: string, label: string][], value: string) {
  const element = el('select', '', ...options.map(([key, label]) => new Option(label, key)));
  element.value = value;
  return element;
}

export function svg(tag: string, attributes: Record<string, string>, ...children: Element[]) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// These write only what has changed, so that an update which changes nothing costs no layout.

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setAttribute(element: Element, name: string, value: string | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

export function setShown(element: Element, shown: boolean): void {
  setAttribute(element, 'hidden', shown ? undefined : '');
}

const colours = new Map<string, string>();

/** A colour of styles/theme.css, for a canvas. */
export function themeColour(name: string): string {
  const colour = colours.get(name) ?? getComputedStyle(document.body).getPropertyValue(`--${name}`);
  colours.set(name, colour);
  return colour;
}
