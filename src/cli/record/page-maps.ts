import type { Protocol } from 'puppeteer-core';
import { SourceMap } from '../../profile/symbols/source-map';
import { messageOf, note } from '../terminal';
import { within } from './deadline';
import { fetchMap, mapNamedByHeader } from './fetch-map';
import type { SampledHeap } from './heaps';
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

function originalOf(frame: TreeNode['callFrame'], { map, startLine, startColumn }: PlacedMap): TreeNode['callFrame'] {
  const line = frame.lineNumber - startLine;
  const original = map.original({
    name: frame.functionName,
    line,
    column: frame.columnNumber - (line === 0 ? startColumn : 0),
  });
  if (!original) return frame;
  return {
    ...frame,
    functionName: original.name,
    url: original.file,
    lineNumber: original.line,
    columnNumber: original.column,
  };
}

/** Names sampled frames from the source maps that their scripts name, in a comment or a header. */
export class PageMaps {
  /** By heap and script id. */
  readonly #ofScript = new Map<string, PlacedMap | undefined>();
  /** By the script's address and hash, so that a reload fetches nothing. */
  readonly #loaded = new Map<string, Promise<SourceMap | undefined>>();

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
