import { type DumpGraph, resolveDump } from '../../memory/dump-graph';
import { DumpError, type DumpNode } from '../../memory/dump-node';
import { readTraceDumps } from '../../memory/trace-reader';
import { Problem } from '../../messages/message';
import { type Profile, ProfileBuilder } from '../profile';

export interface OpenDump {
  /** One tree for each process, by its title, and one for what they share. */
  roots: Map<string, DumpNode>;
  profile: Profile;
}

export interface MemoryTrace {
  /** When each dump was taken, from the first. */
  seconds: number[];
  open(index: number): OpenDump;
}

function titledRoots({ processes, shared }: DumpGraph): OpenDump['roots'] {
  const titled = [...processes].map(([pid, root]) => [`${root.name || 'Process'} ${pid}`, root] as const);
  return new Map(shared.children.size > 0 ? [...titled, ['Shared', shared]] : titled);
}

/** Effective sizes count each byte once, so they can be summed like the samples of any profile. */
function toProfile(roots: OpenDump['roots']): Profile {
  const builder = new ProfileBuilder([{ type: 'effective_size', unit: 'bytes' }]);
  function add(node: DumpNode, name: string, outer: number[]): void {
    const stack = [builder.frame(name), ...outer];
    const children = [...node.children.values()].filter((child) => child.size !== undefined);
    if (children.length === 0 && node.effectiveSize) builder.add(stack, [Math.round(node.effectiveSize)]);
    for (const child of children)
      if (child.effectiveSize) add(child, node.parent ? `${name}/${child.name}` : child.name, stack);
  }
  for (const [title, root] of roots) add(root, title, []);
  return builder.profile;
}

export function readMemoryTrace(events: readonly unknown[]): MemoryTrace {
  const dumps = readTraceDumps(events);
  const [first] = dumps;
  if (!first) throw new Problem('error_trace_lacks_dumps');
  let last: { index: number; dump: OpenDump } | undefined;
  return {
    seconds: dumps.map(({ microseconds }) => (microseconds - first.microseconds) / 1e6),
    open(index) {
      if (last?.index === index) return last.dump;
      try {
        const roots = titledRoots(resolveDump((dumps[index] ?? first).read()));
        last = { index, dump: { roots, profile: toProfile(roots) } };
        return last.dump;
      } catch (error) {
        throw error instanceof DumpError ? new Problem('error_trace_damaged', error.text) : error;
      }
    },
  };
}
