// Where a piece of code is, in the words of the project that it was built from.
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CodePlace } from '../../../profile/snapshot/code-places';
import { withoutSecrets } from './secrets';

export interface Located {
  /** `file:line`, or `file:line:column` in minified code. */
  text: string;
  /** Tells apart two calls on one line. */
  site: string;
  /** A bundle without a map, or a script from another host, may or may not be the user's own. */
  author: 'own' | 'unsure' | 'library';
  /** The library's name, or else empty. */
  library: string;
  /** Counts from 0, as `firstLine` does. */
  line: number;
  /** The text of its file. */
  source(): Promise<{ firstLine: number; lines: string[] } | undefined>;
}

export interface Sources {
  /** Undefined for code that is in no file, such as a test's own, and for what a bundler has added. */
  locate(place: CodePlace): Located | undefined;
  /** The function's name as it was written. */
  nameOf(place: CodePlace): string;
  /** The variable on which a method is called at this place, as it was written. */
  receiverAt(call: CodePlace, minifiedName: string): string | undefined;
}

/** A place in a file that is known by its address. */
export interface FilePlace extends Pick<Located, 'line' | 'source'> {
  url: string;
  column: number;
  isMinified?: boolean;
  /** Its source map's ignore list has it. */
  isIgnored?: boolean;
}

const PACKAGE = /(?:^|\/)node_modules\/((?:\.vite\/deps\/|@[^/]+\/)?[^/]+)(?!.*\/node_modules\/)/;
const BUNDLERS_OWN = /^(@vite\/|@react-refresh|@id\/|webpack\/(bootstrap|runtime)|\[turbopack])/;
const BUNDLERS_PREFIX = /^(webpack(-internal)?|turbopack):\/\/[^/]*\/(\([\w-]+\)\/)?(\[project]\/|\.\/)?/;
const TESTS_OWN = /^(pptr|node):/;

function decoded(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

function fromHere(path: string): string {
  const near = relative(process.cwd(), path);
  return (near.startsWith('..') || isAbsolute(near) ? path : near).replaceAll(sep, '/');
}

/** A path from the project's root where that can be told. A file of another host keeps its address. */
function fileOf(url: string, pageUrl: string): string {
  const plain = withoutSecrets(url.replace(/[?#].*/s, ''));
  if (BUNDLERS_PREFIX.test(plain)) return plain.replace(BUNDLERS_PREFIX, '');
  if (isAbsolute(plain)) return fromHere(plain);
  if (!URL.canParse(plain)) return plain.replace(/^(\.\.?\/)+/, '');
  const { protocol, host, hostname, pathname } = new URL(plain);
  if (protocol === 'file:' && !host && !/%2f|%5c/i.test(pathname)) return fromHere(fileURLToPath(plain));
  // A development server may serve the scripts on a port of its own.
  const isSites = protocol.startsWith('http') && URL.canParse(pageUrl) && new URL(pageUrl).hostname === hostname;
  if (!isSites || pathname === '/') return plain;
  return pathname.startsWith('/@fs/') ? fromHere(decoded(pathname.slice('/@fs'.length))) : decoded(pathname.slice(1));
}

export function locate(
  { url, line, column, isMinified, isIgnored, source }: FilePlace,
  pageUrl: string,
): Located | undefined {
  if (!url || TESTS_OWN.test(url)) return undefined;
  const file = fileOf(url, pageUrl).replace(/^.*?\/(?=node_modules\/)/, '');
  const library = PACKAGE.exec(file)?.[1] ?? (isIgnored || BUNDLERS_OWN.test(file) ? file : '');
  const isForeign = /^https?:/.test(file) && file !== withoutSecrets(pageUrl.replace(/[?#].*/s, ''));
  const site = `${file}:${line + 1}:${column + 1}`;
  const author = library ? 'library' : isMinified || isForeign ? 'unsure' : 'own';
  return { text: isMinified ? site : `${file}:${line + 1}`, site, author, library, line, source };
}

/** The nearest of these calls that is the user's own, or else may be. */
export const originIn = (calls: Located[]) =>
  calls.find(({ author }) => author === 'own') ?? calls.find(({ author }) => author === 'unsure');
