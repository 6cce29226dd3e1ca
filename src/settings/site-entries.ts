const HOSTS = [
  /^(localhost|\[.*\]|\d{1,3}(\.\d{1,3}){3}(-[\d.]+)?|(\d{1,3}\.){2,3}\*?)(:.*)?$/i,
  /^\p{L}[\p{L}\d-]*:\d+$/u,
  /^[^\s@]*\.\p{L}[\p{L}\p{M}\d-]+\.?(:.*)?$/u,
];
const FILE_NAME = /\.(js|json|txt|csv|html?|php|aspx?|exe|png|jpe?g|pdf|docx?|xlsx?)$/i;
const PATTERN_START = /^(re:.|\/.+\/[a-z]*$|[a-zA-Z*][\w+-]*:(\/|\*)|\*[/?]|[a-zA-Z]:\\)/;

/** Commas, semicolons and bars, as Latin, Chinese, Japanese and Arabic keyboards type them. */
const SEPARATORS = ',;|、，；｜､،؛';
const ONLY_SEPARATORS = new RegExp(`^[${SEPARATORS}]+$`);

const QUOTED = /"((?:[^"]|"")*)"/;
/** These are also apostrophes, so they count only around a whole entry with no space in it. */
const OTHERWISE_QUOTED = new RegExp(
  `['‘‚“„”«»「『] ?([^\\s'‘“«「『]{1,2048}?) ?['‘’“”«»」』](?=[\\s${SEPARATORS}「『。]|$)`,
);
const UNQUOTED = new RegExp(`[^\\s${SEPARATORS}]+`);
/** It may hold commas, so it runs to a space, or to a separator that another entry follows. */
const PREFIXED_REGEX =
  /re:(?:\[[^\]]{0,99}\]|\\.|.)+?(?=[,;、，；]*(?:\s|$)|[,;、，；](?:re:|https?:\/\/|[\w-]+(?:\.[\w-]+)+(?:[,;、，；\s/]|$)))/;
const SLASHED_REGEX = /\/.{1,2048}?\/[a-z]*(?=\s*(?:[,;、，；\t]|$)|\s+\/)/;
const TOKEN = new RegExp(
  [QUOTED, OTHERWISE_QUOTED, PREFIXED_REGEX, SLASHED_REGEX, UNQUOTED].map(({ source }) => source).join('|'),
  'g',
);

/** A word with no dot is a valid host too, but among other text it is far more likely a heading or a note. */
export function looksLikeSite(text: string): boolean {
  if (PATTERN_START.test(text)) return true;
  const host = text.split(/[/?#]/)[0] as string;
  return host.length < 300 && HOSTS.some((form) => form.test(host)) && !FILE_NAME.test(host);
}

/** Words stay together, and so does an address with a separator in its path, unless a title seems to follow. */
function continues(last: string, gap: string, next: string): boolean {
  if (looksLikeSite(next)) return false;
  if (!looksLikeSite(last)) return /^ +$/.test(gap);
  return ONLY_SEPARATORS.test(gap) && /[^/]\/[^/]/.test(last) && !last.endsWith('/') && !/^\p{Lu}/u.test(next);
}

/** Parts a line at commas, semicolons, bars and spaces. */
export function entriesOf(line: string): string[] {
  const entries: string[] = [];
  let end = 0;
  for (const { 0: token, 1: doubleQuoted, 2: otherwiseQuoted, index } of line.matchAll(TOKEN)) {
    const quoted = doubleQuoted ?? otherwiseQuoted;
    const entry = quoted?.replaceAll('""', '"').trim() ?? token;
    const [gap, last] = [line.slice(end, index), entries.at(-1)];
    if (last && last.length < 2048 && quoted === undefined && continues(last, gap, entry))
      entries.push(`${entries.pop()}${gap}${entry}`);
    else if (entry) entries.push(entry);
    end = index + token.length;
  }
  return entries;
}

/** The sites of an entry that holds more than one, or else the entry itself. */
export function separateSites(entry: string): string[] {
  const sites = entriesOf(entry).filter(looksLikeSite);
  const isOneFile = /^(file:|[a-z]:\\)/i.test(entry) && !sites.slice(1).some((site) => site.includes('://'));
  const isOneQuery = /^[^\s,;|]*[?#]\S*$/.test(entry);
  return sites.length > 1 && !isOneFile && !isOneQuery ? sites : [entry];
}
