// Colour tells processes apart. Nobody can tell dozens apart, so the ones that stand side by side differ the most.

export interface Colour {
  /** In degrees. */
  hue: number;
  /** -1 is darker and 1 is lighter. */
  shade: number;
}

const HUES = 12;
const PALETTE: readonly Colour[] = [0, -1, 1].flatMap((shade) =>
  Array.from({ length: HUES }, (_, index) => ({ hue: (250 + (index * 360) / HUES) % 360, shade })),
);
/** How many columns to each side count as near. */
const NEAR = 3;
/** A step of shade is about as easy to see as this many degrees of hue. */
const DEGREES_PER_SHADE = 30;
/** Any closer than this, and two neighbours could be taken for one. */
const LEAST_DISTANCE = 40;

function distance(a: Colour, b: Colour): number {
  const turn = Math.abs(a.hue - b.hue);
  return Math.hypot(Math.min(turn, 360 - turn), (a.shade - b.shade) * DEGREES_PER_SHADE);
}

/**
 * `columns` has the ids of the processes that are drawn in each column. A process keeps its `previous` colour unless a
 * like one has come to stand beside it. No colour is used twice while another is free.
 */
export function colourProcesses(
  columns: readonly (readonly number[])[],
  previous: ReadonlyMap<number, Colour>,
): Map<number, Colour> {
  const colours = new Map<number, Colour>();
  const uses = new Map(PALETTE.map((colour) => [colour, 0]));
  const places = new Map<number, number[]>();
  for (const [place, ids] of columns.entries())
    for (const id of ids) places.set(id, [...(places.get(id) ?? []), place]);

  const coloursWithin = (id: number, reach: number) =>
    (places.get(id) ?? [])
      .flatMap((place) => columns.slice(Math.max(place - reach, 0), place + reach + 1).flat())
      .flatMap((other) => colours.get(other) ?? []);
  const gapTo = (others: Colour[], colour: Colour) => Math.min(360, ...others.map((other) => distance(other, colour)));
  function give(id: number, colour: Colour): void {
    colours.set(id, colour);
    uses.set(colour, (uses.get(colour) ?? 0) + 1);
  }

  for (const [id, colour] of previous)
    if (places.has(id) && gapTo(coloursWithin(id, 1), colour) >= LEAST_DISTANCE) give(id, colour);
  for (const id of places.keys()) {
    if (colours.has(id)) continue;
    const [beside, near] = [1, NEAR].map((reach) => [...new Set(coloursWithin(id, reach))]) as [Colour[], Colour[]];
    const [best] = PALETTE.map((colour) => ({
      colour,
      clashes: Number(gapTo(beside, colour) < LEAST_DISTANCE),
      used: uses.get(colour) ?? 0,
      gap: gapTo(near, colour),
    })).sort((a, b) => a.clashes - b.clashes || a.used - b.used || b.gap - a.gap);
    if (best) give(id, best.colour);
  }
  return colours;
}
