// Turns places in a tab's scripts into places in its sources, with the maps that the scripts themselves name.
import { LIMITS } from '../profile/profile';
import type { SourceMap } from '../profile/symbols/source-map';
import type { DebuggerLink, Target } from './debugger-link';

export interface ScriptPosition {
  scriptId: string;
  lineNumber: number;
  columnNumber: number;
}

interface Script {
  scriptId: string;
  url: string;
  sourceMapURL?: string;
  startLine: number;
  startColumn: number;
}

const LONGEST_URL = 200;

const decodeBase64 = (text: string) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

function inlineText({ href }: URL): string {
  const [header, body] = [href.slice(0, href.indexOf(',')), href.slice(href.indexOf(',') + 1)];
  return header.endsWith(';base64') ? new TextDecoder().decode(decodeBase64(body)) : decodeURIComponent(body);
}

export class SourceLocator {
  /** By session and script id. */
  readonly #scripts = new Map<string, Script | undefined>();
  /** By address. A map that could not be had is not asked for again. */
  readonly #maps = new Map<string, Promise<SourceMap | undefined>>();

  constructor(private readonly link: DebuggerLink) {}

  /** Script ids start afresh with each document. */
  forgetScripts(): void {
    this.#scripts.clear();
  }

  /** `file:line:column` in the script as the browser ran it. */
  async placeOf(target: Target, position: ScriptPosition): Promise<string> {
    const script = await this.#scriptOf(target, position);
    return `${script?.url.slice(0, LONGEST_URL) ?? ''}:${position.lineNumber + 1}:${position.columnNumber + 1}`;
  }

  /** The function's name and place as it was written, or as it ran if there is no map. */
  async original(target: Target, position: ScriptPosition, name: string): Promise<{ name: string; where: string }> {
    const script = await this.#scriptOf(target, position);
    const line = position.lineNumber - (script?.startLine ?? 0);
    const column = position.columnNumber - (line === 0 ? (script?.startColumn ?? 0) : 0);
    const found = script && (await this.#mapOf(target, script))?.original({ name, line, column });
    if (!found) return { name, where: await this.placeOf(target, position) };
    return {
      name: found.name || name,
      where: `${found.file.slice(-LONGEST_URL)}:${found.line + 1}:${found.column + 1}`,
    };
  }

  async #scriptOf(target: Target, { scriptId }: ScriptPosition): Promise<Script | undefined> {
    const keyOf = (id: string) => `${target.sessionId} ${id}`;
    if (!this.#scripts.has(keyOf(scriptId))) {
      this.#scripts.set(keyOf(scriptId), undefined);
      for (const script of await this.link.list<Script>(target, 'Debugger', 'scriptParsed'))
        this.#scripts.set(keyOf(script.scriptId), script);
    }
    return this.#scripts.get(keyOf(scriptId));
  }

  async #mapOf(target: Target, { url, sourceMapURL }: Script): Promise<SourceMap | undefined> {
    const address = sourceMapURL ? (URL.parse(sourceMapURL, url) ?? URL.parse(sourceMapURL)) : null;
    if (!address) return undefined;
    const load = async () => {
      const { SourceMap } = await import('../profile/symbols/source-map');
      return address.protocol === 'data:'
        ? new SourceMap(inlineText(address), url, url)
        : new SourceMap(await this.#fetch(target, address), url, address.href);
    };
    const loading = this.#maps.get(address.href) ?? load().catch(() => undefined);
    this.#maps.set(address.href, loading);
    return loading;
  }

  /** The request is the tab's own, so it reaches nothing that the page could not ask for. */
  async #fetch(target: Target, { href, protocol }: URL): Promise<string> {
    if (protocol !== 'http:' && protocol !== 'https:') throw new Error('Not a web address');
    const fetcher = target.isWorker ? {} : target;
    const send = <Result>(method: string, params?: object) => this.link.send<Result>(fetcher, method, params);
    const { frameTree } = await send<{ frameTree: { frame: { id: string } } }>('Page.getFrameTree');
    const { resource } = await send<{ resource: { stream?: string } }>('Network.loadNetworkResource', {
      frameId: frameTree.frame.id,
      url: href,
      options: { disableCache: false, includeCredentials: true },
    });
    const decoder = new TextDecoder();
    let text = '';
    try {
      while (text.length <= LIMITS.bytes) {
        const chunk = await send<{ data: string; base64Encoded?: boolean; eof: boolean }>('IO.read', {
          handle: resource.stream,
        });
        text += chunk.base64Encoded ? decoder.decode(decodeBase64(chunk.data), { stream: true }) : chunk.data;
        if (chunk.eof) break;
      }
      return text;
    } finally {
      await send('IO.close', { handle: resource.stream });
    }
  }
}
