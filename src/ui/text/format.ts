import { MB } from '../../memory/units';
import type { MemorySource } from '../../services/views';
import { DAY, HOUR, MINUTE, SECOND } from '../../time/clock';
import { language, locale, t } from './messages';

const formats = new Map<string, Intl.NumberFormat>();

function inUnit(unit: string, value: number, maximumFractionDigits = 0): string {
  const key = `${unit} ${maximumFractionDigits}`;
  const format = formats.get(key) ?? new Intl.NumberFormat(locale, { style: 'unit', unit, maximumFractionDigits });
  formats.set(key, format);
  return format.format(value);
}

export function formatBytes(bytes: number | null): string {
  if (bytes === null) return t('unknown');
  const size = Math.abs(bytes);
  if (size >= 1024 * MB) return inUnit('gigabyte', bytes / 1024 / MB, 1);
  if (size >= MB || size === 0) return inUnit('megabyte', bytes / MB, size < 10 * MB ? 1 : 0);
  return inUnit('kilobyte', bytes / 1024, size < 10 * 1024 ? 2 : 0);
}

/** Null if there are amounts and none of them is known. */
export function sumKnown(amounts: readonly (number | null)[]): number | null {
  const known = amounts.filter((amount) => amount !== null);
  return known.length === 0 && amounts.length > 0 ? null : known.reduce((sum, amount) => sum + amount, 0);
}

interface Size {
  memoryBytes: number | null;
  memorySource: MemorySource;
  isLowerBound?: boolean;
}

/** An estimate is always marked as one, and so is a lower bound. */
export function formatCost({ memoryBytes, memorySource, isLowerBound }: Size): string {
  const text = formatBytes(memoryBytes);
  if (!memoryBytes) return text;
  if (isLowerBound) return t('at_least', text);
  return memorySource === 'estimated' ? t('about', text) : text;
}

export function formatPercent(share: number | null, digits = 0): string {
  return share === null ? t('unknown') : inUnit('percent', share * 100, digits);
}

export function formatDuration(ms: number): string {
  if (ms >= 2 * DAY) return inUnit('day', ms / DAY);
  if (ms >= 1.5 * HOUR) return inUnit('hour', ms / HOUR, 1);
  return ms >= MINUTE ? inUnit('minute', ms / MINUTE) : inUnit('second', Math.max(ms, 0) / SECOND);
}

/** A duration in whole words, so in the language of the sentence around it. */
export function formatWait(ms: number): string {
  const units = [
    ['day', DAY],
    ['hour', HOUR],
    ['minute', MINUTE],
  ] as const;
  const [unit, size] = units.find(([, size]) => ms >= 2 * size || ms === size) ?? ['second', SECOND];
  return new Intl.NumberFormat(language, { style: 'unit', unit, unitDisplay: 'long', maximumFractionDigits: 1 }).format(
    ms / size,
  );
}

/** What a site rule's delay does. It is exact, so it is not rounded. */
export function delayText(minutes: number | undefined): string {
  if (minutes === undefined) return t('site_delay_usual');
  if (minutes === 0) return t('site_delay_none');
  return t('site_delay_after', minutes % 60 === 0 ? formatDuration(minutes * MINUTE) : inUnit('minute', minutes, 3));
}

/** Cuts text from a page to a length that is cheap to lay out and bearable to hear read aloud. */
export function clip(text: string, length = 200): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

export function hostOf(url: string): string {
  const parsed = URL.parse(url);
  return parsed?.hostname || parsed?.protocol || '';
}

export const titleOf = (tab: { title: string; url: string }) => clip(tab.title || tab.url);

export function formatTime(time: number, withSeconds = false): string {
  const dateStyle = Date.now() - time > DAY ? 'short' : undefined;
  return new Date(time).toLocaleString(locale, { dateStyle, timeStyle: withSeconds ? 'medium' : 'short' });
}

/** A place in a script, without its folders. */
export const fileAndLine = (place: string) => place.replace(/^.*\/(?=[^:])/, '');
