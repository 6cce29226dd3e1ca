import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { MB } from '../../memory/units';
import { messageOf } from '../terminal';

export const USAGE = `Usage: headroom record URL --out DIR [OPTIONS] [-- BROWSER FLAGS]

Opens the page in a fresh profile, and prints what leaks, what holds it, and which of your lines led to it.
DIR gets report.html, report.json, profiles and snapshots. Enter takes a profile. Ctrl+C takes the last one.

  --seconds N      stop this long after the first profile
  --headless       show no window
  --json           print the result as one JSON object
  --fail-on-leak   exit with status 2 if something keeps growing
  --fail-over MB   exit with status 2 if memory grew by more than this
  --fail-on-error  exit with status 1 if the page threw
  --allow REGEX    list a leak whose name, place or path matches, but do not fail on it; may be repeated
  --symbols PATH   a source map that its script does not name, or a folder of them; may be repeated
  --script FILE    repeat the steps that this JavaScript or TypeScript module exports
  --repeat N       stop after this many repeats (default: 10, unless --seconds is given)
  --interval N     seconds between profiles (default: 10, or a quarter of --seconds if that is less)
  --rise MB        also take a profile when the high-water mark has risen by this (default: 10)
  --warm-up N      wait at most this many seconds for the heap to settle (default: 8, or --seconds if that is less)`;

export interface MeasureOptions {
  url: string;
  out: string;
  allow: RegExp[];
  failOnLeak: boolean;
  failOnError: boolean;
  /** These three are infinite if there is no such limit. */
  seconds: number;
  repeats: number;
  failOverBytes: number;
  intervalSeconds: number;
  warmUpSeconds: number;
  riseBytes: number;
}

export interface RecordOptions extends MeasureOptions {
  headless: boolean;
  json: boolean;
  script: string | undefined;
  symbols: string[];
  browserFlags: string[];
}

export const DEFAULTS = {
  failOnError: false,
  seconds: Infinity,
  repeats: 10,
  failOverBytes: Infinity,
  intervalSeconds: 10,
  warmUpSeconds: 8,
  riseBytes: 10 * MB,
};

export function patternOf(given: string | RegExp, option: string): RegExp {
  if (given instanceof RegExp) return given;
  // A variable that was not set would otherwise allow every leak.
  if (typeof given !== 'string' || given === '')
    throw new Error(`${option} takes a regular expression that is not empty.`);
  try {
    return new RegExp(given);
  } catch (error) {
    throw new Error(`${option} takes a regular expression. ${messageOf(error)}`);
  }
}

const KINDS = {
  'a number above 0': (value: number) => value > 0,
  'a number, 0 or more': (value: number) => value >= 0,
  'a whole number above 0': (value: number) => value > 0 && Number.isInteger(value),
};

/** This machine, or a name or address that only a private network has. */
export const isLocalHost = (hostname: string) =>
  /^(localhost|\[::1]|(127|10|0)(\.\d+){3}|(192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+){2})$|\.(localhost|local|test)$/i.test(
    hostname,
  );

/** Takes an address as people type it: a file's path, or a host with no scheme. */
export function wholeAddress(typed: string): string {
  if (/^(https?|file):\/\//i.test(typed) && URL.canParse(typed)) return typed;
  const [, path = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(typed) ?? [];
  if (existsSync(path)) return pathToFileURL(path).href + rest;
  if (/^[./\\]|^[^/]*\.html?$/.test(path)) throw new Error(`The file ${path} does not exist.`);
  const host = /^(localhost|\[[\da-f:]+]|[\w-]+(\.[\w-]+)+|[\w-]+(?=:\d))(:\d+)?($|[/?#])/i.exec(typed)?.[1];
  const url = host && `${isLocalHost(host) || !host.includes('.') ? 'http' : 'https'}://${typed}`;
  if (url && URL.canParse(url)) return url;
  throw new Error(`"${typed}" is no address or file. An address may start with http://, https:// or file://.`);
}

/** Undefined if help is asked for. */
export function parseOptions(args: string[]): RecordOptions | undefined {
  const split = args.includes('--') ? args.indexOf('--') : args.length;
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    args: args.slice(0, split),
    allowPositionals: true,
    options: {
      out: text,
      seconds: text,
      'fail-over': text,
      script: text,
      repeat: text,
      interval: text,
      rise: text,
      'warm-up': text,
      allow: { ...text, multiple: true },
      symbols: { ...text, multiple: true },
      'fail-on-error': { type: 'boolean' },
      headless: { type: 'boolean' },
      json: { type: 'boolean' },
      'fail-on-leak': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return undefined;

  function number(name: keyof typeof values, kind: keyof typeof KINDS): number | undefined {
    const given = values[name];
    if (typeof given !== 'string') return undefined;
    if (given.trim() && Number.isFinite(Number(given)) && KINDS[kind](Number(given))) return Number(given);
    throw new Error(`--${name} takes ${kind}, not "${given}".`);
  }

  const [address] = positionals;
  if (address === undefined || positionals.length > 1) throw new Error(`Give one address to record.\n\n${USAGE}`);
  const url = wholeAddress(address);
  if (!values.out) throw new Error('Give a folder for the profiles with --out DIR.');
  if (values.repeat !== undefined && values.script === undefined) throw new Error('--repeat needs --script.');
  if (values['fail-on-leak'] && number('repeat', 'a whole number above 0') === 1)
    throw new Error('--fail-on-leak needs two repeats or more, to see whether growth goes on.');

  const seconds = number('seconds', 'a number above 0') ?? Infinity;
  const usualRepeats = values.script !== undefined && seconds === Infinity ? DEFAULTS.repeats : Infinity;
  return {
    url,
    out: values.out,
    headless: values.headless ?? false,
    json: values.json ?? false,
    failOnLeak: values['fail-on-leak'] ?? false,
    failOnError: values['fail-on-error'] ?? false,
    allow: (values.allow ?? []).map((pattern) => patternOf(pattern, '--allow')),
    symbols: values.symbols ?? [],
    script: values.script,
    browserFlags: args.slice(split + 1),
    seconds,
    repeats: number('repeat', 'a whole number above 0') ?? usualRepeats,
    failOverBytes: (number('fail-over', 'a number, 0 or more') ?? Infinity) * MB,
    intervalSeconds: number('interval', 'a number above 0') ?? Math.min(DEFAULTS.intervalSeconds, seconds / 4),
    warmUpSeconds: number('warm-up', 'a number, 0 or more') ?? Math.min(DEFAULTS.warmUpSeconds, seconds),
    riseBytes: (number('rise', 'a number above 0') ?? DEFAULTS.riseBytes / MB) * MB,
  };
}
