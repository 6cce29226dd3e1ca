import { useRef } from 'preact/hooks';

/**
 * Holds rows in their order while the user is at the element that `selector` finds, or a click could land on another
 * tab's Discard. A change of `key` re-orders them at once.
 */
export function useSteadyOrder<Row extends { id: string }>(rows: Row[], selector: string, key?: unknown): Row[] {
  const held = useRef({ key, places: new Map<string, number>() });
  if (held.current.key !== key || !document.querySelector(`${selector}:is(:hover, :focus-within)`)) {
    held.current = { key, places: new Map(rows.map(({ id }, place) => [id, place])) };
    return rows;
  }
  const placeOf = ({ id }: Row) => held.current.places.get(id) ?? Number.MAX_SAFE_INTEGER;
  return rows.toSorted((a, b) => placeOf(a) - placeOf(b));
}
