import { el } from '../ui/dom';

/**
 * Covers the screen unless it is held up often. The browser runs the animation outside the page's
 * thread, so a page that has hung or keeps failing does not go on showing its last numbers.
 */
export class Curtain {
  readonly root = el(
    'div',
    'curtain',
    el('strong', '', 'This screen has stopped and is not monitoring'),
    'Check the patients at the bedside, then reload the page.',
  );
  private readonly fall: Animation;

  constructor(afterMs: number) {
    this.root.ariaHidden = 'true';
    this.fall = this.root.animate({ opacity: [0, 1] }, { delay: afterMs, duration: 200 });
    this.fall.effect?.updateTiming({ fill: 'forwards' });
  }

  hold(): void {
    this.fall.currentTime = 0;
  }
}
