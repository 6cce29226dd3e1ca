import { type Counts, keepsGrowing, type Pace, rateOf } from '../../profile/leaks/pace';
import { countElements } from './in-page/counts';
import type { Session } from './session';

export type ElementCounts = Map<string, number>;

export interface PilingElements {
  parent: string;
  child: string;
  perRepeat: number;
}

/** A snapshot cannot tell a node that is in the document from one that the browser keeps for undo, so the page counts. */
export async function elementsIn(session: Session): Promise<ElementCounts> {
  const { result } = await session.send('Runtime.evaluate', {
    expression: `(${countElements})()`,
    returnByValue: true,
  });
  return new Map(Array.isArray(result.value) ? result.value : []);
}

/** The outermost elements that pile up in the document. */
export function pilingElements(rounds: (ElementCounts | undefined)[], pace: Pace): PilingElements[] {
  const countsOf = (selector: string) => rounds.map((counts) => counts?.get(selector) ?? 0) as Counts;
  const piling = [...(rounds.at(-1)?.keys() ?? [])]
    .filter((selector) => keepsGrowing(countsOf(selector), pace))
    .map((selector) => {
      const [parent = '', child = ''] = selector.split(' > ');
      return { parent, child, perRepeat: rateOf(countsOf(selector), pace) };
    });
  // The selectors are in document order, so a parent comes before what it holds.
  return piling.filter(({ parent }, index) => !piling.slice(0, index).some(({ child }) => child === parent));
}
