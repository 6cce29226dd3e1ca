import type { PageNode } from '../graph/nodes';
import { pagesIn, processesOf } from '../graph/traversal';

/** What discarding these pages together would give back: the processes that no other page needs. Null if unknown. */
export function bytesFreedBy(pages: Iterable<PageNode>): number | null {
  const leaving = new Set(pages);
  const processes = [...new Set([...leaving].flatMap((page) => [...processesOf(page)]))];
  if (processes.every((process) => process.memoryBytes === null)) return null;
  const exiting = processes.filter((process) => [...pagesIn(process)].every((page) => leaving.has(page)));
  return exiting.reduce((sum, process) => sum + (process.memoryBytes ?? 0), 0);
}
