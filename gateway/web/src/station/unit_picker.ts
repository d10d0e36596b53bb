import { api } from '../api/client';
import { el } from '../ui/dom';
import type { Sheet } from '../ui/sheet';
import { naturalOrder } from '../ward/ward';
import { unitOf } from '../ward/words';

/** Asks which units to watch. An empty choice means all, including any that come later. */
export async function pickUnits(
  sheet: Sheet,
  current: string[],
  choose: (units: string[]) => void,
) {
  const { beds } = await api.beds();
  const units = [...new Set([...current, ...beds.map((bed) => unitOf(bed.id))])].sort(naturalOrder);
  const boxes = units.map((value) =>
    Object.assign(el('input'), { type: 'checkbox', value, checked: current.includes(value) }),
  );
  const hint =
    'This station neither shows nor sounds the alarms of other units. Tick none for all.';
  sheet.ask(
    'Units at this station',
    'Apply',
    [el('p', 'hint', hint), ...boxes.map((box) => el('label', 'choice', box, box.value))],
    async () => choose(boxes.filter((box) => box.checked).map((box) => box.value)),
  );
}
