// V8's sampling heap profile: a call tree with `selfSize` on each node. V8 has already scaled the sizes up.
import { Problem } from '../../messages/message';
import { ANONYMOUS } from '../function-names';
import { checkDepth, IN_USE_SPACE, type Profile, ProfileBuilder } from '../profile';

interface V8Node {
  callFrame?: {
    functionName?: unknown;
    url?: unknown;
    scriptId?: unknown;
    lineNumber?: unknown;
    columnNumber?: unknown;
  };
  selfSize?: unknown;
  children?: unknown;
}

const text = (value: unknown) => (typeof value === 'string' ? value : '');

function frameOf(
  builder: ProfileBuilder,
  { functionName, url, scriptId, lineNumber, columnNumber }: NonNullable<V8Node['callFrame']>,
): number {
  const file = text(url);
  const place = [lineNumber, columnNumber].map((n) => (typeof n === 'number' ? n + 1 : 0)).join(':');
  // Evaluated code has no address, and DevTools calls it by its script's number.
  const script = file || (Number(text(scriptId)) > 0 ? `VM${scriptId}` : '');
  const isBuiltIn = !script && place === '0:0';
  return builder.frame(text(functionName) || ANONYMOUS, {
    file,
    place,
    definedAt: isBuiltIn ? '' : `${script}:${place}`,
  });
}

export function readV8HeapProfile(head: unknown): Profile {
  const builder = new ProfileBuilder([IN_USE_SPACE]);
  const path: number[] = [];
  const pending: [V8Node | null, number][] = [[head as V8Node, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    const { callFrame, selfSize, children = [] } = node ?? {};
    if (!callFrame || typeof selfSize !== 'number' || !Number.isFinite(selfSize) || !Array.isArray(children)) {
      throw new Problem('error_v8_profile_node_damaged');
    }
    checkDepth(depth);
    path.length = depth;
    path.push(frameOf(builder, callFrame));
    // The root is in every stack and says nothing.
    if (selfSize !== 0) builder.add(path.slice(Math.min(depth, 1)).reverse(), [selfSize]);
    for (const child of children.toReversed()) pending.push([child, depth + 1]);
  }
  return builder.profile;
}
