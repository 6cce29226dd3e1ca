import type { ErrorKey } from '../messages/message';
import { addressRangeTest } from './address-range';
import { separateSites } from './site-entries';

/** Part of an IP address, or an address with a mask or a second address. */
const RANGE_LIKE = [
  /^(\d+\.){0,2}\d+\.?(:\d+)?(\/|$)/,
  /^\d+\.\d+\.[\d.]*(\*|x\b|\s?[-–]\s?[\d.]+(:|\/|$))/,
  /^[\d.]+\.0\/\d\d?$|^[\d.]+\/255\.[\d.]+$|^\d+(\.\d+){3}\/\d\d$/,
  /^\[?[\da-f]*:[\da-f]*:[\da-f:]*\]?\/\d+$/i,
];

/** An address parser encodes any punctuation outside ASCII as if it were a letter, into a host that cannot exist. */
function hasPunctuationInHost(afterScheme: string): boolean {
  const host = afterScheme.split(/[/\\?#:]/)[0]?.normalize('NFKC') ?? '';
  // Catalan and Japanese names may hold a middle dot, and the ideographic full stop is read as a dot.
  const unexplained = host.replace(/l·l|。|(?<=\P{ASCII})・|・(?=\P{ASCII})/giu, '');
  return /(?!\p{ASCII})[\p{P}\p{Sm}]/u.test(unexplained);
}

/** Why a pattern would miss what it was typed for, even if its syntax is valid. */
export function mistakeIn(pattern: string): ErrorKey | undefined {
  if (addressRangeTest(pattern)) return undefined;
  const afterScheme = pattern.replace(/^[a-z*]+:\/\//i, '');
  // With a scheme, an address that does not end in 0 is a machine, and a number after it is one of its pages.
  const isPage = afterScheme !== pattern && /^(\d+\.){3}[1-9]\d*\/\d+$/.test(afterScheme);
  if (!isPage && RANGE_LIKE.some((form) => form.test(afterScheme))) return 'error_address_range_invalid';
  if (separateSites(pattern).length > 1) return 'error_pattern_has_several_sites';
  if (/^(re:|\/)\^([\w-]+\\?\.|\\?\/)[^|]*$/.test(pattern) && !/^(re:|\/)\^(http|file)/.test(pattern))
    return 'error_regex_anchor_lacks_scheme';
  if (/[\ufffd…]/.test(pattern)) return 'error_text_damaged';
  return hasPunctuationInHost(afterScheme) ? 'error_host_invalid' : undefined;
}
