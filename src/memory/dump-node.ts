import { Problem } from '../messages/message';
import type { Scalar } from './process-dump';

/** Real names are under 15 levels deep, and real ownership chains under 5 long. */
const DEEPEST = 200;

export class DumpError extends Problem {}

/** An allocator dump in its tree, with its ownership resolved. */
export class DumpNode {
  readonly children = new Map<string, DumpNode>();
  /** All but the two sizes. */
  readonly scalars = new Map<string, Scalar>();
  readonly depth: number;
  /** Undefined is not zero: it means that nobody said. */
  size: number | undefined;
  effectiveSize: number | undefined;
  guid: string | undefined;
  weak = false;
  owns: DumpNode | undefined;
  importance = 0;
  owners: DumpNode[] = [];

  /** A root has no parent. */
  constructor(
    readonly name: string,
    readonly parent?: DumpNode,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    if (this.depth > DEEPEST) throw new DumpError('error_dump_name_too_deep', DEEPEST);
  }

  get path(): string {
    return this.parent?.parent ? `${this.parent.path}/${this.name}` : this.name;
  }

  find(path: string): DumpNode | undefined {
    return path.split('/').reduce<DumpNode | undefined>((node, name) => node?.children.get(name), this);
  }

  /** Creates the node, and any missing ancestors. */
  ensure(path: string): DumpNode {
    return path.split('/').reduce<DumpNode>((node, name) => {
      const child = node.children.get(name) ?? new DumpNode(name, node);
      node.children.set(name, child);
      return child;
    }, this);
  }

  own(target: DumpNode, importance: number): void {
    this.owns = target;
    this.importance = importance;
    target.owners.push(this);
  }

  contains(other: DumpNode | undefined): boolean {
    let node = other;
    while (node && node.depth > this.depth) node = node.parent;
    return node === this;
  }

  /** This node and its descendants, parents first. */
  subtree(into: DumpNode[] = []): DumpNode[] {
    into.push(this);
    for (const child of this.children.values()) child.subtree(into);
    return into;
  }
}

/** Every node after its children and its owners. Reversed, every node comes after its parent and what it owns. */
export function dependencyOrder(roots: readonly DumpNode[]): DumpNode[] {
  const all = roots.flatMap((root) => root.subtree());
  const waitingFor = new Map(all.map((node) => [node, node.children.size + node.owners.length]));
  const order = all.filter((node) => waitingFor.get(node) === 0);
  for (const node of order) {
    for (const next of [node.parent, node.owns]) {
      if (!next) continue;
      const left = (waitingFor.get(next) as number) - 1;
      waitingFor.set(next, left);
      if (left === 0) order.push(next);
    }
  }
  if (order.length < all.length) throw new DumpError('error_dump_ownership_cycle');
  return order;
}
