import { RE2JS } from 're2js';
import { type Message, message, Problem } from '../messages/message';
import { addressRangeTest } from './address-range';

export interface SitePattern {
  matches(url: URL): boolean;
  /** Steps per character of address, at worst. 0 unless it is a regular expression. */
  cost: number;
  /** Chrome's match patterns that cover the web pages among them, but for a query. None for a regular expression or a range. */
  covering?: string[];
}

/** Its message says in whole sentences what is wrong with a pattern. */
export class PatternError extends Problem {}

const LONGEST_PATTERN = 2048;
/** Regular expressions see this much of an address. */
const LONGEST_URL = 2048;
const PLAIN_TEXT = /^(?:[^\\^$.*+?()[\]{}|]|\\[^\w\s])+$/;
const SCHEMES_WITH_HOSTS = ['http', 'https', 'ws', 'wss', 'ftp', 'file', 'chrome', 'edge', 'brave', 'chrome-extension'];

/** Reads Chrome's `[scheme://][.]host[:port][/path][?query]`, the forms people type for it, `/regex/` or `re:regex`. */
export function parseSitePattern(text: string): SitePattern {
  const pattern = text.replace(/[\u200b-\u200f\ufeff]/g, '').trim();
  if (!pattern) throw new PatternError('error_pattern_empty');
  if (pattern.length > LONGEST_PATTERN) throw new PatternError('error_pattern_too_long', LONGEST_PATTERN);
  if (pattern.startsWith('re:')) return parseRegex(pattern.slice(3), '');
  const literal = /^\/(.+)\/([a-z]*)$/s.exec(pattern);
  if (literal) return parseRegex(literal[1] as string, literal[2] as string);
  const isInRange = addressRangeTest(pattern);
  if (isInRange) return { matches: (url) => isInRange(url.hostname), cost: 0 };
  return parseWholeScheme(pattern) ?? parseAddress(inStandardSpelling(pattern));
}

/** How a pattern matches more than it seems to, if it does. */
export function caveatOf(text: string): Message | undefined {
  const [, address, fragment] = /^(?!re:|\/)([^#]+)(#.+)$/s.exec(text.trim()) ?? [];
  return address && fragment
    ? message('error_fragment_ignored', fragment.slice(0, 80), address.slice(0, 80))
    : undefined;
}

/** RE2 takes time in proportion to the text, where the built-in engine can take for ever. */
function parseRegex(source: string, flags: string): SitePattern {
  if (!source) throw new PatternError('error_pattern_empty');
  if (/[^igmsu]/.test(flags)) throw new PatternError('error_pattern_lacks_host');
  if (/(^|[^\\])(\(\?<?[=!]|\\[1-9])/.test(source)) {
    throw new PatternError('error_regex_unbounded');
  }
  // Imported lists hold hundreds of plain texts, which need no engine.
  if (!flags.includes('i') && PLAIN_TEXT.test(source)) {
    const text = source.replace(/\\(.)/g, '$1');
    return { matches: (url) => url.href.slice(0, LONGEST_URL).includes(text), cost: 0 };
  }
  try {
    const regex = RE2JS.compile(RE2JS.translateRegExp(source), flags.includes('i') ? RE2JS.CASE_INSENSITIVE : 0);
    return { matches: (url) => regex.test(url.href.slice(0, LONGEST_URL)), cost: regex.programSize() };
  } catch (error) {
    throw new PatternError('error_regex_invalid', (error as Error).message);
  }
}

/** `name:*` is every address of that scheme. Unless the scheme is a known one, it is also every port of that host. */
function parseWholeScheme(pattern: string): SitePattern | undefined {
  const [, name, slashes] = /^([a-z][a-z\d+-]*):(\/\/)?\*$/.exec(pattern.toLowerCase()) ?? [];
  if (!name) return undefined;
  const host = slashes || SCHEMES_WITH_HOSTS.includes(name) || name.includes('+') ? undefined : parseHost(name);
  return {
    matches: (url) => url.protocol === `${name}:` || Boolean(host?.matches(url)),
    cost: 0,
    covering: host ? covering('*', `${host.glob}/`) : covering(name, '*/'),
  };
}

/** Rewrites Chrome's `[*.]site`, Windows paths, and a scheme whose colon or slashes were mistyped. */
function inStandardSpelling(pattern: string): string {
  const windowsPath = /^(?:file:\/*)?([a-z]:[\\/](?!\/).*|\\\\.+)$/i.exec(pattern)?.[1]?.replaceAll('\\', '/');
  if (windowsPath) return windowsPath.startsWith('//') ? `file:${windowsPath}` : `file:///${windowsPath}`;
  return pattern
    .replace(/^(https?)(?::[\\/]+|;?\/\/(?=[\w-]+\.[a-z])|:(?=[a-z][^@]*$))/i, '$1://')
    .replace(/^file:\/(?!\/)/i, 'file:///')
    .replace(/^([^/]*\/\/)?\[\*\.\]/, '$1*.');
}

/** A colon also follows a scheme and parts an IPv6 address, so what comes after one is not always meant as a port. */
function badPortError(host: string, port: string): PatternError {
  if (/^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(`${host}:${port}`)) return new PatternError('error_ipv6_lacks_brackets');
  if (/^[a-z][a-z+-]*$/i.test(host) && host !== 'localhost' && /^[^\d\s]/.test(port)) return schemeError(host);
  if (port.startsWith(' ') || /\s\D/.test(port)) return new PatternError('error_separator_in_host');
  return new PatternError('error_port_invalid');
}

const schemeError = (scheme: string) => new PatternError('error_scheme_has_no_sites', scheme, scheme);

function parseAddress(pattern: string): SitePattern {
  const parts = /^(?:([^:/?#]*):\/\/)?(?:[^/?#]*@)?(\[[^\]]*\]|[^:/?#]*)(?::([^/?#]*))?([^?#]*)(?:\?([^#]*))?/.exec(
    pattern,
  );
  const [, givenScheme = '*', host = '', givenPort, path = '', query = ''] = parts ?? [];
  const scheme = givenScheme.toLowerCase();
  if (scheme !== '*' && !SCHEMES_WITH_HOSTS.includes(scheme)) throw schemeError(scheme);
  const port = givenPort === '*' || givenPort === '' ? undefined : givenPort;
  if (!host && scheme !== 'file' && !port?.includes(':')) throw new PatternError('error_pattern_lacks_host');
  const site = parseHost(host);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65535))
    throw badPortError(host, port);
  const prefix = parsePath(path);
  const tests = [
    (url: URL) => scheme === '*' || url.protocol === `${scheme}:`,
    (url: URL) => port === undefined || Number(port) === Number(url.port || (url.protocol === 'https:' ? 443 : 80)),
    site.matches,
    (url: URL) => url.pathname.startsWith(prefix),
    queryTest(query),
  ];
  return {
    matches: (url) => tests.every((test) => test(url)),
    cost: 0,
    covering: covering(scheme, `${site.glob}${port ? `:${Number(port)}` : ''}${prefix || '/'}`),
  };
}

const covering = (scheme: string, rest: string) =>
  ['http', 'https'].filter((web) => scheme === '*' || scheme === web).map((web) => `${web}://${rest}*`);

function parseHost(given: string): { glob: string; matches(url: URL): boolean } {
  if (given === '*' || given === '') return { glob: '*', matches: () => true };
  const bare = given.replace(/^\*?\./, '');
  if (bare.includes('*')) throw new PatternError('error_wildcard_in_host');
  if (/[\s,;]/.test(bare)) throw new PatternError('error_separator_in_host');
  const host = URL.parse(`http://${bare}`)?.hostname.replace(/\.$/, '');
  if (!host || !/^(\[.*\]|[\w-]+(\.[\w-]+)*)$/.test(host)) {
    throw new PatternError('error_host_invalid');
  }
  const isExact = given.startsWith('.') || /^(\[|[\d.]+$)/.test(host);
  return {
    glob: isExact ? host : `*.${host}`,
    matches(url) {
      const actual = url.hostname.replace(/\.$/, '');
      return actual === host || (!isExact && actual.endsWith(`.${host}`));
    },
  };
}

function parsePath(given: string): string {
  const prefix = given.replace(/\*$/, '');
  if (prefix.includes('*')) throw new PatternError('error_wildcard_in_path');
  // What follows the bracket of an IPv6 address need not be a path.
  const url = URL.parse(`http://host${prefix}`);
  if (!url) throw new PatternError('error_host_invalid');
  return prefix && url.pathname;
}

const keyOf = (pair: string) => pair.split('=')[0] as string;

function parseParameter(token: string) {
  const wanted = new URL(`http://host?${token.replace(/\*$/, '')}`).search.slice(1);
  const hasValue = wanted.includes('=');
  const fits = (text: string) => (token.endsWith('*') ? text.startsWith(wanted) : text === wanted);
  return { key: hasValue ? keyOf(wanted) : undefined, fits: (pair: string) => fits(hasValue ? pair : keyOf(pair)) };
}

/** Every parameter must be there, and one that is given values may have no others. */
function queryTest(query: string): (url: URL) => boolean {
  const wanted = query.split('&').filter(Boolean).map(parseParameter);
  const isAllowed = (pair: string) =>
    !wanted.some(({ key }) => key === keyOf(pair)) || wanted.some(({ fits }) => fits(pair));
  return (url) => {
    const pairs = url.search.slice(1).split('&');
    return wanted.every(({ fits }) => pairs.some(fits)) && pairs.every(isAllowed);
  };
}
