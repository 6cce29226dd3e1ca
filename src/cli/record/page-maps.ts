import type { Protocol } from 'puppeteer-core';
import { stepsTo } from '../../profile/leaks/routes';
import type { Suspect } from '../../profile/leaks/suspects';
import type { CodePlace } from '../../profile/snapshot/code-places';
import { SourceMap } from '../../profile/symbols/source-map';
import { within } from '../deadline';
import { messageOf, note } from '../terminal';
import { fetchMap, mapNamedByHeader } from './fetch-map';
import type { Heap, SampledHeap } from './heaps';
import type { Sources } from './leak';
import type { Target } from './targets';

type Script = Protocol.Debugger.ScriptParsedEvent;
type TreeNode = SampledHeap['head'];

/** A script in a page's HTML starts part of the way into its file, and its map counts from there. */
interface PlacedMap {
  map: SourceMap;
  startLine: number;
  startColumn: number;
}

const PATIENCE_SECONDS = 20;

const nodesOf = (node: TreeNode): TreeNode[] => [node, ...node.children.flatMap(nodesOf)];

/** The debugger lists the scripts when it is turned on. Left on, it would slow the page and stop at breakpoints. */
async function scriptsOf({ session }: Target): Promise<Script[]> {
  const scripts: Script[] = [];
  const add = (script: Script) => scripts.push(script);
  session.on('Debugger.scriptParsed', add);
  const listing = Promise.all([session.send('Debugger.enable'), session.send('Debugger.disable')]);
  // A target that has ended leaves its frames as they are.
  await within(PATIENCE_SECONDS, 'Listing scripts', listing).catch(() => undefined);
  session.off('Debugger.scriptParsed', add);
  return scripts;
}

const inScript = ({ line, column }: { line: number; column: number }, { startLine, startColumn }: PlacedMap) => ({
  line: line - startLine,
  column: column - (line === startLine ? startColumn : 0),
});

function originalOf(frame: TreeNode['callFrame'], placed: PlacedMap): TreeNode['callFrame'] {
  const position = inScript({ line: frame.lineNumber, column: frame.columnNumber }, placed);
  const original = placed.map.original({ name: frame.functionName, ...position });
  if (!original) return frame;
  const { name: functionName, file: url, line: lineNumber, column: columnNumber } = original;
  return { ...frame, functionName, url, lineNumber, columnNumber };
}

/** A stack's text names a script by its address alone, which the scripts in one HTML file share. */
const holds = (script: Script, { scriptId, url, line, column }: CodePlace) =>
  scriptId > 0
    ? Number(script.scriptId) === scriptId
    : script.url === url &&
      (line - script.startLine || column - script.startColumn) >= 0 &&
      (script.endLine - line || script.endColumn - column) >= 0;

/** Names sampled frames from the source maps that their scripts name, in a comment or a header. */
export class PageMaps {
  /** By heap and script id. */
  readonly #ofScript = new Map<string, PlacedMap | undefined>();
  /** By the script's address and hash, so that a reload fetches nothing. */
  readonly #loaded = new Map<string, Promise<SourceMap | undefined>>();
  /** Those that were there at the end of the run. */
  readonly #finalScripts = new Map<Target, Script[]>();

  async rename({ id, targets, head }: SampledHeap): Promise<void> {
    const nodes = nodesOf(head);
    const keyOf = ({ scriptId }: { scriptId: string }) => `${id} ${scriptId}`;
    const unknown = new Set(nodes.map(({ callFrame }) => keyOf(callFrame)).filter((key) => !this.#ofScript.has(key)));
    for (const key of unknown) this.#ofScript.set(key, undefined);
    for (const target of unknown.size > 0 ? targets : []) {
      const wanted = (await scriptsOf(target)).filter((script) => unknown.has(keyOf(script)));
      await Promise.all(
        wanted.map(async (script) => {
          const map = await this.#mapOf(script, target);
          this.#ofScript.set(
            keyOf(script),
            map && { map, startLine: script.startLine, startColumn: script.startColumn },
          );
        }),
      );
    }
    for (const node of nodes) {
      const placed = this.#ofScript.get(keyOf(node.callFrame));
      if (placed) node.callFrame = originalOf(node.callFrame, placed);
    }
  }

  /** The sources of the code on a suspect's route, and of these calls. */
  async sourcesOf({ targets }: Heap, suspect: Suspect | undefined, calls: CodePlace[]): Promise<Sources> {
    const routes = suspect ? [...stepsTo(suspect.holder), ...suspect.entries] : [];
    const places = [...routes.flatMap(({ place }) => place ?? []), ...calls];
    const found: { script: Script; placed: PlacedMap | undefined }[] = [];
    for (const target of places.length > 0 ? targets : []) {
      this.#finalScripts.set(target, this.#finalScripts.get(target) ?? (await scriptsOf(target)));
      for (const script of this.#finalScripts.get(target) ?? []) {
        if (!places.some((place) => holds(script, place))) continue;
        const map = await this.#mapOf(script, target);
        found.push({ script, placed: map && { map, startLine: script.startLine, startColumn: script.startColumn } });
      }
    }
    const scriptOf = (place: CodePlace) => found.find(({ script }) => holds(script, place));
    return {
      original(place) {
        const { script, placed } = scriptOf(place) ?? {};
        const original = placed?.map.original({ name: place.name, ...inScript(place, placed) });
        return { ...place, ...original, url: original?.file ?? (script?.url || place.url) };
      },
      receiverAt(call, minifiedName) {
        const placed = scriptOf(call)?.placed;
        const position = placed && inScript(call, placed);
        const isOnIt = position && placed.map.identifierAt(position.line, position.column - minifiedName.length - 1);
        return isOnIt ? isOnIt.name : undefined;
      },
    };
  }

  #mapOf(script: Script, target: Target): Promise<SourceMap | undefined> {
    const key = `${script.url} ${script.hash}`;
    const loading =
      this.#loaded.get(key) ??
      loadMap(script, target).catch((error) => {
        note(`The source map of ${script.url.slice(0, 200) || 'an evaluated script'} is not used: ${messageOf(error)}`);
        return undefined;
      });
    this.#loaded.set(key, loading);
    return loading;
  }
}

async function loadMap({ url, sourceMapURL }: Script, target: Target): Promise<SourceMap | undefined> {
  const named = sourceMapURL || (await within(PATIENCE_SECONDS, 'Looking for it', mapNamedByHeader(url, target)));
  if (!named) return undefined;
  // Evaluated code has no address of its own to start from.
  const base = /^(https?|file):/.test(url) ? url : (await target.session.send('Target.getTargetInfo')).targetInfo.url;
  const address = new URL(named, base);
  const text = await within(PATIENCE_SECONDS, 'Fetching it', fetchMap(address, target));
  return address.protocol === 'data:'
    ? new SourceMap(text, 'inline', base)
    : new SourceMap(text, address.href, address.href);
}
