// All output goes through here, because names come from files and pages, and a terminal obeys control characters.
import { AsyncLocalStorage } from 'node:async_hooks';
import { MB } from '../memory/units';

const ERASE_LINE = '\r\x1b[K';
let showsProgress = false;
const silence = new AsyncLocalStorage<true>();

export const printable = (text: string) => text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '\ufffd');

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const megabytes = (bytes: number) => `${(bytes / MB).toFixed(2)} MB`;

const UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

/** To about three figures, in the largest unit that leaves a whole one. */
export function readableBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.abs(bytes) || 1) / 10), UNITS.length - 1);
  if (power <= 0) return `${Math.round(bytes)} B`;
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(Math.abs(amount) < 10 ? 2 : 1)} ${UNITS[power]}`;
}

export const change = (bytes: number) => `${bytes <= -0.005 * MB ? '-' : '+'}${megabytes(Math.abs(bytes))}`;

/** Escaped, the characters that a terminal would obey stay what they were. */
export const asJson = (value: unknown) =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Runs work inside another program, whose terminal is not ours to show progress on. Warnings still show. */
export const quietly = <T>(work: () => T) => silence.run(true, work);

function write(stream: NodeJS.WriteStream, lines: string[]): void {
  if (showsProgress) process.stderr.write(ERASE_LINE);
  showsProgress = false;
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Results. */
export const print = (lines: string[]) => write(process.stdout, lines);

/** Everything else. */
export const note = (...lines: string[]) => write(process.stderr, lines);

/** A step of the work, which logs keep. */
export const noteStep = (line: string) => silence.getStore() ?? note(line);

/** A line that the next output replaces. Logs do without it. */
export function showProgress(line: string): void {
  if (!process.stderr.isTTY || silence.getStore()) return;
  process.stderr.write(ERASE_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
  showsProgress = true;
}

export const flush = () =>
  Promise.all([process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))));
