// V8 looks positions up when a profile is taken. A script that has ended and been freed by then leaves only names.
import { ANONYMOUS } from '../function-names';
import type { ProfileFrame } from '../profile';
import type { SourceMap } from './source-map';

/** The name in `function a`, `class a`, `a = function`, `a = class`, `a = (b) =>` or `a = b =>`. */
const DEFINED_NAME =
  /\b(?:function[\s*]+|class\s+)([\w$]+)|(?<![\w$.])([\w$]+)\s*=\s*(?:async\s*)?(?:function\b|class\b|(?:\([^()]*\)|[\w$]+)\s*=>)/dg;

export const isInFreedScript = ({ name, definedAt = '' }: ProfileFrame) =>
  name !== ANONYMOUS && /^VM\d+:0:0$/.test(definedAt);

/** For each name, the lines and columns at which the code gives it to a function. */
function definitionsIn(code: string): Map<string, [line: number, column: number][]> {
  const definitions = new Map<string, [number, number][]>();
  code.split(/\r\n?|\n/).forEach((text, line) => {
    for (const { indices } of text.matchAll(DEFINED_NAME)) {
      const [start = 0, end] = indices?.[1] ?? indices?.[2] ?? [];
      const places = definitions.get(text.slice(start, end)) ?? [];
      places.push([line, start]);
      definitions.set(text.slice(start, end), places);
    }
  });
  return definitions;
}

/** Finds such functions in the script's code. A name that it defines twice, or that two scripts bear, is left alone. */
export function originalsByName(frames: readonly ProfileFrame[], map: SourceMap, code: string) {
  const definitions = definitionsIn(code);
  const freed = frames.filter(isInFreedScript);
  return freed.flatMap((frame) => {
    const [place, ...others] = definitions.get(frame.name) ?? [];
    const isUnique = others.length === 0 && !freed.some((other) => other !== frame && other.name === frame.name);
    const original = place && isUnique && map.identifierAt(...place);
    return original ? [[frame, original] as const] : [];
  });
}
