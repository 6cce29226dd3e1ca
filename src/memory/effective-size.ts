import { type DumpNode, dependencyOrder } from './dump-node';
import { groupBy } from './group-by';

const UNSPECIFIED = '<unspecified>';

/** The working figures for one node that has a size. */
interface Shares {
  /** Its bytes that do not own anything, and those that nothing owns. */
  notOwning: number;
  notOwned: number;
  /** The share of its bytes that it keeps as an owner, and as something owned. */
  owning: number;
  owned: number;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const largestOwner = (node: DumpNode) => node.owners.reduce((largest, { size }) => Math.max(largest, size ?? -1), -1);
const sizedChildren = (node: DumpNode) => [...node.children.values()].filter((child) => child.size !== undefined);

/** Sets `size`, and `effectiveSize`: the size with each shared byte counted once, for its most important owners. */
export function computeSizes(roots: readonly DumpNode[]): void {
  for (const node of dependencyOrder(roots)) if (node.parent) settleSize(node);

  const order = dependencyOrder(roots).filter((node) => node.size !== undefined);
  const shares = new Map<DumpNode | undefined, Shares>();
  const of = (node: DumpNode) => shares.get(node) as Shares;
  for (const node of order) shares.set(node, subSizes(node, of));
  for (const node of order) divideAmongOwners(node, of);

  for (const node of order.toReversed()) {
    of(node).owned *= shares.get(node.parent)?.owned ?? 1;
    of(node).owning *= shares.get(node.owns ?? node.parent)?.owning ?? 1;
  }
  for (const node of order) {
    const children = sizedChildren(node);
    node.effectiveSize =
      children.length > 0
        ? sum(children.map((child) => child.effectiveSize ?? 0))
        : (node.size ?? 0) * of(node).owning * of(node).owned;
  }
}

/** A node is at least as large as its contents and as its largest owner. */
function settleSize(node: DumpNode): void {
  let below: number | undefined;
  const addLeaves = (descendant: DumpNode) => {
    // It is only another view of bytes that are counted elsewhere in the node.
    if (node.contains(descendant.owns)) return;
    if (descendant.children.size > 0) descendant.children.forEach(addLeaves);
    else if (descendant.size !== undefined) below = (below ?? 0) + descendant.size;
  };
  node.children.forEach(addLeaves);

  const size = Math.max(node.size ?? -1, below ?? -1, largestOwner(node));
  if (size < 0) return;
  node.size = size;
  if (node.children.size > 0 && size > (below ?? 0)) {
    const rest = node.ensure(UNSPECIFIED);
    rest.size = (rest.size ?? 0) + size - (below ?? 0);
  }
}

function subSizes(node: DumpNode, of: (node: DumpNode) => Shares): Shares {
  const children = sizedChildren(node);
  const size = node.size ?? 0;
  if (children.length === 0) return { notOwning: size, notOwned: size, owning: 1, owned: 1 };
  const notOwned = (child: DumpNode) =>
    child.owners.length > 0 ? (child.size ?? 0) - Math.max(largestOwner(child), 0) : of(child).notOwned;
  return {
    notOwning: sum(children.map((child) => (child.owns ? 0 : of(child).notOwning))),
    notOwned: sum(children.map(notOwned)),
    owning: 1,
    owned: 1,
  };
}

/** Owners all overlap from the first byte. The most important claim first, and equals split each band they share. */
function divideAmongOwners(node: DumpNode, of: (node: DumpNode) => Shares): void {
  const owners = node.owners.filter((owner) => owner.size !== undefined);
  if (owners.length === 0) return;
  owners.sort((a, b) => b.importance - a.importance || of(a).notOwning - of(b).notOwning);
  let claimed = 0;
  for (const equals of groupBy(owners, (owner) => owner.importance).values()) {
    let share = 0;
    equals.forEach((owner, index) => {
      const { notOwning } = of(owner);
      share += Math.max(notOwning - claimed, 0) / (equals.length - index);
      claimed = Math.max(claimed, notOwning);
      of(owner).owning = notOwning === 0 ? 0 : share / notOwning;
    });
  }
  const { notOwned } = of(node);
  of(node).owned = notOwned === 0 ? 0 : (notOwned - claimed) / notOwned;
}
