import type { CodePlace } from '../../../profile/snapshot/code-places';
import type { SourceMap } from '../../../profile/symbols/source-map';
import { locate, type Sources } from './places';

export interface KnownScript {
  url: string;
  map: SourceMap | undefined;
  /** A script in a page's HTML starts part of the way into its file, and its map counts from there. */
  startLine: number;
  startColumn: number;
  /** The mean length of its lines, if that is known. */
  lineLength?: number;
  text?(): Promise<string | undefined>;
}

/** Nobody writes lines this long. */
const MINIFIED_LINE = 250;

export const inScript = (
  { line, column }: Pick<CodePlace, 'line' | 'column'>,
  { startLine, startColumn }: Pick<KnownScript, 'startLine' | 'startColumn'>,
) => ({ line: line - startLine, column: column - (line === startLine ? startColumn : 0) });

export function sourcesFrom(scriptOf: (place: CodePlace) => KnownScript | undefined, pageUrl: string): Sources {
  return {
    locate(place) {
      const script = scriptOf(place) ?? { url: place.url, map: undefined, startLine: 0, startColumn: 0 };
      const { url, map, startLine: firstLine, lineLength = 0 } = script;
      const { line, column } = inScript(place, script);
      if (map) {
        const written = map.placeAt(line, column);
        const source = async () => written?.lines && { firstLine: 0, lines: written.lines };
        return written && locate({ ...written, url: written.file, source }, pageUrl);
      }
      const isMinified = Math.max(lineLength, column) > MINIFIED_LINE;
      const source = async () => {
        const lines = isMinified ? undefined : (await script.text?.())?.split(/\r\n?|\n/);
        return lines && { firstLine, lines };
      };
      return locate({ ...place, url: url || place.url, isMinified, source }, pageUrl);
    },
    nameOf(place) {
      const script = scriptOf(place);
      return script?.map?.original({ name: place.name, ...inScript(place, script) })?.name ?? place.name;
    },
    receiverAt(call, minifiedName) {
      const script = scriptOf(call);
      const position = script && inScript(call, script);
      return position && script.map?.identifierAt(position.line, position.column - minifiedName.length - 1)?.name;
    },
  };
}
