// A search of the page must cost no more in a huge page than in a large one. So a huge page is searched only in parts:
// around what the user is working on, and at the ends of everything else. Its bulk is nearly always the middle of a list.
import { type Field, isVisible } from './fields';
import { ancestorsOf } from './structure';

/** A tree of up to this many elements is searched whole. Of a larger one, about as many are searched. */
const MOST_ELEMENTS = 8000;
const LARGEST_PART = 2000;
const MOST_TRIES = 120;
const [DEEPEST, AT_EACH_END] = [60, 4];
const MOST_FOUND = 500;

/** It stops counting at `most`, and then gives Infinity. */
export function sizeOf(root: Element, most: number): number {
  const all = root.getElementsByTagName('*');
  return all.item(most) ? Number.POSITIVE_INFINITY : all.length;
}

export const isHuge = (root: Element) => sizeOf(root, MOST_ELEMENTS) > MOST_ELEMENTS;

function run(first: Element | null, step: 'nextElementSibling' | 'previousElementSibling'): Element[] {
  const found: Element[] = [];
  for (let next = first; next && found.length < AT_EACH_END; next = next[step]) found.push(next);
  return found;
}

const endsOf = ({ firstElementChild, lastElementChild }: Element) => [
  ...run(firstElementChild, 'nextElementSibling'),
  ...run(lastElementChild, 'previousElementSibling'),
];

const neighboursOf = ({ nextElementSibling, previousElementSibling }: Element) => [
  ...run(nextElementSibling, 'nextElementSibling'),
  ...run(previousElementSibling, 'previousElementSibling'),
];

/** Subtrees of `root` that do not overlap, those nearest to `anchor` first. */
export function partsOf(root: Element, anchor?: Element): Element[] {
  if (!isHuge(root)) return [root];
  const isInside = (element: Element) => element !== root && root.contains(element);
  const line = (anchor ? [anchor, ...ancestorsOf(anchor, DEEPEST)] : []).filter(isInside);
  const firstLarge = line.findIndex((element) => sizeOf(element, LARGEST_PART) > LARGEST_PART);
  const outer = firstLarge < 0 ? line.slice(-1) : line.slice(Math.max(firstLarge - 1, 0));
  const waiting = new Set([
    ...outer.slice(0, 1),
    ...outer.flatMap(neighboursOf),
    ...outer.flatMap(endsOf),
    ...endsOf(root),
  ]);
  const parts: Element[] = [];
  let [triesLeft, elementsLeft] = [MOST_TRIES, MOST_ELEMENTS];
  for (const element of waiting) {
    if (triesLeft-- <= 0 || elementsLeft <= 0) break;
    if (parts[0]?.contains(element)) continue;
    const size = sizeOf(element, LARGEST_PART);
    if (size > LARGEST_PART) for (const child of endsOf(element)) waiting.add(child);
    else {
      parts.push(element);
      elementsLeft -= size;
    }
  }
  return parts;
}

export const partsAround = (anchor?: Element) => partsOf(document.documentElement, anchor);

/** Where very many match, only the first and the last of them. */
export function findIn<Found extends Element = Field>(parts: readonly ParentNode[], selector: string): Found[] {
  const found: Found[] = [];
  for (const part of parts) {
    if ((part as Element).matches?.(selector)) found.push(part as Found);
    const all = part.querySelectorAll<Found>(selector);
    const count = Math.min(all.length, Math.max(MOST_FOUND - found.length, AT_EACH_END));
    for (let i = 0; i < count; i++) found.push(all[i < count / 2 ? i : all.length - count + i] as Found);
  }
  return found;
}

export const shownIn = (parts: readonly ParentNode[], selector: string) => findIn(parts, selector).filter(isVisible);

/** The text that the page draws, outside its fields. */
export const textAround = (anchor?: Element) =>
  partsAround(anchor)
    .filter(isVisible)
    .map((part) => (part as HTMLElement).innerText ?? '')
    .join('');
