import {
  decodedMappings,
  FlattenMap,
  type SourceMapSegment,
  type TraceMap,
  traceSegment,
} from '@jridgewell/trace-mapping';
import { decodeText } from '../../files/text-file';
import { Problem } from '../../messages/message';
import { LIMITS } from '../profile';

/** A function as V8 reports it: its position is that of its parameters. Lines and columns count from 0. */
export interface ScriptFunction {
  name: string;
  line: number;
  column: number;
}

/** The most that stands between a function's name and its parameters. */
const WIDEST_GAP = ' = async function* '.length;
/** Code further than this from the last mapped place is none of that place's. A bundler or a later step has added it. */
const FARTHEST_MAPPING = 200;
const LONGEST_WORD = 100;
const KEYWORDS = ['function', 'async function'];
const IDENTIFIER = /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*/u;

export class SourceMap {
  readonly #map: TraceMap;
  readonly #sourceLines = new Map<number, string[] | undefined>();

  /** `name` is for the error. Sources are resolved against `url`. */
  constructor(text: string, name: string, url?: string) {
    try {
      // A server may put a line in front that keeps the map from running as a script.
      this.#map = FlattenMap(text.replace(/^\)\]\}'.*/, ''), url);
      decodedMappings(this.#map);
    } catch {
      throw new Problem('error_source_map_damaged', name);
    }
  }

  /** The script that the map says it is for, or else empty. */
  get script(): string {
    return String(this.#map.file ?? '');
  }

  /** The function as it was written, if the map covers it. */
  original(generated: ScriptFunction): (ScriptFunction & { file: string }) | undefined {
    if (generated.line < 0 || generated.column < 0) return undefined;
    const segment = traceSegment(this.#map, generated.line, generated.column);
    if (!segment || segment.length === 1) return undefined;
    const [, source, line, column] = segment;
    const name = generated.name ? this.#nameOf(generated) : this.#droppedName(segment, generated.column);
    return { name, file: this.#map.resolvedSources[source] ?? '', line, column };
  }

  /** Where this place in the script was written, with that file's lines if the map has them. */
  placeAt(generatedLine: number, generatedColumn: number) {
    const segment =
      Math.min(generatedLine, generatedColumn) >= 0 && traceSegment(this.#map, generatedLine, generatedColumn);
    if (!segment || segment.length === 1 || generatedColumn - segment[0] > FARTHEST_MAPPING) return undefined;
    const [, source, line, column] = segment;
    const [file, isIgnored] = [this.#map.resolvedSources[source] ?? '', this.#map.ignoreList?.includes(source)];
    return { file, line, column, isIgnored, lines: this.#linesOf(source) };
  }

  /** The identifier at this place in the script, as it was written. */
  identifierAt(line: number, column: number): (ScriptFunction & { file: string }) | undefined {
    const segment = traceSegment(this.#map, line, column);
    const name = segment?.[0] === column && this.#wordAt(segment);
    if (!name || segment.length === 1) return undefined;
    return { name, file: this.#map.resolvedSources[segment[1]] ?? '', line: segment[2], column: segment[3] };
  }

  /** Maps name identifiers and not functions, so this looks back from the parameters for the one that V8 used. */
  #nameOf({ name, line, column }: ScriptFunction): string {
    // V8 may qualify a name, as in `get size` or `a.prototype.add`.
    const identifier = name.split(/[ .]/).at(-1) ?? '';
    if (!IDENTIFIER.test(identifier)) return name;
    const latest = column - identifier.length;
    let segment = traceSegment(this.#map, line, latest);
    for (; segment && segment[0] >= latest - WIDEST_GAP; segment = traceSegment(this.#map, line, segment[0] - 1)) {
      const word = this.#wordAt(segment);
      const distance = column - segment[0];
      if (word === undefined && !KEYWORDS.some(({ length }) => length === distance)) break;
      if (!word || word === 'function' || word === 'async') continue;
      if (word === 'constructor') return this.#classAround(segment) ?? name;
      return word === identifier ? name : word;
    }
    return name;
  }

  /** A minifier drops the name of a function expression, which leaves its keyword right before its parameters. */
  #droppedName([start, source, line, column]: Readonly<[number, number, number, number, number?]>, at: number): string {
    if (!KEYWORDS.some(({ length }) => length === at - start)) return '';
    const text = this.#linesOf(source)?.[line]?.slice(column) ?? '';
    return IDENTIFIER.exec(/^(?:async\s+)?function\s+(.+)/.exec(text)?.[1] ?? '')?.[0] ?? '';
  }

  /** Empty where the source has no word, and undefined if the map does not say. */
  #wordAt(segment: Readonly<SourceMapSegment>): string | undefined {
    if (segment.length === 1) return undefined;
    const listed = segment.length === 5 ? this.#map.names[segment[4]] : undefined;
    if (typeof listed === 'string') return listed;
    const text = this.#linesOf(segment[1])?.[segment[2]];
    if (text === undefined) return undefined;
    // Some maps have a mapping for every character, or are a few columns out.
    const start =
      /[\p{ID_Continue}$#]*$/u.exec(text.slice(Math.max(0, segment[3] - LONGEST_WORD), segment[3]))?.[0] ?? '';
    const end = text.slice(segment[3]);
    return IDENTIFIER.exec(/^[\p{ID_Continue}$]/u.test(end) ? start + end : end)?.[0] ?? '';
  }

  /** V8 calls a constructor by its class. */
  #classAround(segment: Readonly<SourceMapSegment>): string | undefined {
    if (segment.length === 1) return undefined;
    const [, source, line, column] = segment;
    const lines = this.#linesOf(source) ?? [];
    const before = [...lines.slice(0, line), lines[line]?.slice(0, column)].join('\n');
    const [, name] = [...before.matchAll(/\bclass\b\s*([\w$]*)\s*(?:[{<]|\bextends\b|\bimplements\b)/g)].at(-1) ?? [];
    return name || undefined;
  }

  #linesOf(source: number): string[] | undefined {
    if (!this.#sourceLines.has(source)) {
      const content = this.#map.sourcesContent?.[source];
      this.#sourceLines.set(source, typeof content === 'string' ? content.split(/\r\n?|\n/) : undefined);
    }
    return this.#sourceLines.get(source);
  }
}

/** By the address of a script. */
export type ScriptMaps = ReadonlyMap<string, SourceMap>;

/** A stray byte in a source's text is no reason to refuse its map. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return decodeText(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

export async function readSourceMap(file: File): Promise<SourceMap> {
  if (file.size > LIMITS.bytes) throw new Problem('error_profile_too_large', LIMITS.bytes / 2 ** 20);
  return new SourceMap(await textOf(file), file.name);
}
