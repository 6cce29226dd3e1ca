import { listen } from '../listen';
import { MANY_REACTIONS } from '../rules/change-rules';
import type { Draft } from './draft';
import { ANSWER_MS } from './gestures';
import { BUTTON } from './place';

/** The things that one mutation changed, apart from the field's own decoration, a button, or one text for another. */
function weightOf({ type, target, addedNodes, removedNodes }: MutationRecord, field: Element): number {
  if ((target as Element).closest?.(BUTTON)) return 0;
  if (type === 'attributes') return Number(!target.contains(field));
  const isOnlyText = (nodes: NodeList) => nodes.length === 1 && nodes[0] instanceof Text;
  return isOnlyText(addedNodes) && isOnlyText(removedNodes) ? 0 : addedNodes.length + removedNodes.length;
}

/** Counts how much the page changes while a short field is being filled in. Returns what to call with that field. */
export function countReactions(): (draft: Draft | undefined) => void {
  let watched: Draft | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const observer = new MutationObserver((mutations) => {
    for (const mutation of mutations) if (watched) add(weightOf(mutation, watched.element));
  });

  function add(reactions: number): void {
    if (!watched) return;
    watched.facts.reactions = (watched.facts.reactions ?? 0) + reactions;
    if (watched.facts.reactions >= MANY_REACTIONS) watch(undefined);
  }

  function watch(draft: Draft | undefined): void {
    clearTimeout(timer);
    watched = (draft?.facts.reactions ?? 0) < MANY_REACTIONS ? draft : undefined;
    if (!watched) return void observer.disconnect();
    observer.observe(document, { subtree: true, childList: true, attributeFilter: ['style', 'class', 'hidden'] });
    timer = setTimeout(() => watch(undefined), ANSWER_MS);
  }

  listen('volumechange seeking ratechange', () => add(MANY_REACTIONS));
  return watch;
}
