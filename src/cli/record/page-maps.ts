import type { Protocol } from 'puppeteer-core';
import type { CodePlace } from '../../profile/snapshot/code-places';
import { SourceMap } from '../../profile/symbols/source-map';
import { within } from '../deadline';
import { messageOf, note } from '../terminal';
import { fetchMap, mapNamedByHeader } from './fetch-map';
import type { Sources } from './findings/places';
import { inScript, type KnownScript, sourcesFrom } from './findings/sources';
import type { GivenMaps } from './given-maps';
import type { SampledHeap } from './heaps';
import { ifAnswered, ifPossible } from './live-objects';
import type { Target } from './targets';

type Script = Protocol.Debugger.ScriptParsedEvent;
type TreeNode = SampledHeap['head'];

const PATIENCE_SECONDS = 20;

const hostOf = (url: string) => URL.canParse(url) && new URL(url).hostname;

const nodesOf = (node: TreeNode): TreeNode[] => [node, ...node.children.flatMap(nodesOf)];

/** The debugger lists the scripts when it is turned on. Left on, it would slow the page and stop at breakpoints. */
async function scriptsOf({ session }: Target): Promise<Script[]> {
  const scripts: Script[] = [];
  const add = (script: Script) => scripts.push(script);
  session.on('Debugger.scriptParsed', add);
  const listing = Promise.all([session.send('Debugger.enable'), session.send('Debugger.disable')]);
  // A target that has ended leaves its frames as they are.
  await ifAnswered(listing);
  session.off('Debugger.scriptParsed', add);
  return scripts;
}

async function textOf({ scriptId }: Script, { session }: Target): Promise<string | undefined> {
  // The browser lets a request for a source overtake others, so each call waits for the one before.
  const asking = session
    .send('Debugger.enable')
    .then(() => session.send('Debugger.getScriptSource', { scriptId }))
    .finally(() => session.send('Debugger.disable'));
  return (await ifAnswered(asking))?.scriptSource;
}

function originalOf(frame: TreeNode['callFrame'], script: KnownScript): TreeNode['callFrame'] {
  const position = inScript({ line: frame.lineNumber, column: frame.columnNumber }, script);
  const original = script.map?.original({ name: frame.functionName, ...position });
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

/** Names code from the source maps that were given, or that its scripts name in a comment or a header. */
export class PageMaps {
  /** By heap and script id. */
  readonly #ofScript = new Map<string, KnownScript | undefined>();
  /** By the script's address and hash, so that a reload fetches nothing. */
  readonly #loaded = new Map<string, Promise<SourceMap | undefined>>();
  /** Those that were there at the end of the run. */
  readonly #finalScripts = new Map<Target, Script[]>();
  readonly #pageUrl: string;
  readonly #given: GivenMaps;

  constructor(pageUrl: string, given: GivenMaps) {
    this.#pageUrl = pageUrl;
    this.#given = given;
  }

  async rename({ id, targets, head }: SampledHeap): Promise<void> {
    const nodes = nodesOf(head);
    const keyOf = ({ scriptId }: { scriptId: string }) => `${id} ${scriptId}`;
    const unknown = new Set(nodes.map(({ callFrame }) => keyOf(callFrame)).filter((key) => !this.#ofScript.has(key)));
    for (const key of unknown) this.#ofScript.set(key, undefined);
    for (const target of unknown.size > 0 ? targets : []) {
      const wanted = (await scriptsOf(target)).filter((script) => unknown.has(keyOf(script)));
      await Promise.all(
        wanted.map(async (script) => this.#ofScript.set(keyOf(script), await this.#known(script, target))),
      );
    }
    for (const node of nodes) {
      const script = this.#ofScript.get(keyOf(node.callFrame));
      if (script) node.callFrame = originalOf(node.callFrame, script);
    }
  }

  /** The sources of the code at these places, which ran in one of these targets. */
  async sourcesOf(targets: Target[], places: CodePlace[]): Promise<Sources> {
    const found = new Map<Script, KnownScript>();
    const distinct = [...new Map(places.map((place) => [place.scriptId || JSON.stringify(place), place])).values()];
    for (const target of places.length > 0 ? targets : []) {
      this.#finalScripts.set(target, this.#finalScripts.get(target) ?? (await scriptsOf(target)));
      for (const script of this.#finalScripts.get(target) ?? [])
        if (distinct.some((place) => holds(script, place))) found.set(script, await this.#known(script, target));
    }
    // The address that was asked for may have led to another host.
    const page = targets.find(({ type }) => type === 'page');
    const info = await ifPossible(page?.session.send('Target.getTargetInfo'));
    const scripts = [...found];
    return sourcesFrom(
      (place) => scripts.find(([script]) => holds(script, place))?.[1],
      info?.targetInfo.url ?? this.#pageUrl,
    );
  }

  async #known(script: Script, target: Target): Promise<KnownScript> {
    const { url, startLine, startColumn, endLine, length = 0 } = script;
    const lineLength = length / (endLine - startLine + 1);
    const map = await this.#mapOf(script, target);
    return { url, map, startLine, startColumn, lineLength, text: () => textOf(script, target) };
  }

  #mapOf(script: Script, target: Target): Promise<SourceMap | undefined> {
    const key = `${script.url} ${script.hash}`;
    const isForeign = hostOf(script.url) !== hostOf(this.#pageUrl);
    const loading =
      this.#loaded.get(key) ??
      this.#given
        .mapFor(script.url, isForeign ? script.length : undefined)
        .then((given) => given ?? loadMap(script, target))
        .catch((error) => {
          note(
            `The source map of ${script.url.slice(0, 200) || 'an evaluated script'} is not used: ${messageOf(error)}`,
          );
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
