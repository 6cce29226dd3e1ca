import type { SampledHeap } from './heaps';

type TreeNode = SampledHeap['head'];

/** Once V8 frees a script, its frames lose their places, and what they hold would seem to move to a new function. */
export class KnownFrames {
  readonly #frames = new Map<string, TreeNode['callFrame']>();

  /** Gives such frames the places that they had in an earlier profile. */
  restore({ id, head }: Pick<SampledHeap, 'id' | 'head'>): void {
    const nodes = [head];
    for (const node of nodes) {
      const { scriptId, functionName, lineNumber } = node.callFrame;
      const key = `${id} ${node.id} ${scriptId} ${functionName}`;
      if (lineNumber >= 0) this.#frames.set(key, node.callFrame);
      else node.callFrame = this.#frames.get(key) ?? node.callFrame;
      for (const child of node.children) nodes.push(child);
    }
  }
}
