// The address holds what a station shows, so a bookmark restores it: /?units=icu#bed=icu/3

export const WARD_HREF = '#';

export function bedHref(bed: string): string {
  return `#bed=${bed}`;
}

export function openBed(): string | undefined {
  return new URLSearchParams(location.hash.slice(1)).get('bed') ?? undefined;
}

/** Empty means all. */
export function chosenUnits(): string[] {
  return (new URLSearchParams(location.search).get('units') ?? '').split(',').filter(Boolean);
}

export function chooseUnits(units: string[]): void {
  const query = units.length > 0 ? `?units=${units.map(encodeURIComponent).join(',')}` : '';
  history.replaceState(null, '', location.pathname + query);
}
