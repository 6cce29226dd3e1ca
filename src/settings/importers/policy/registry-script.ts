// A batch or PowerShell script of `reg add` lines. It is read from top to bottom with its variables filled in, and
// nothing in it is run.
import { Problem } from '../../../messages/message';
import type { Values } from '../peer-values';
import { Registry } from './registry';

const REG = /(?:^|[\s@&(\\"])reg(?:\.exe)?"?\s+(add|delete)\s+(.*)/i;
const COMMENT = /^@?\s*(rem\b|echo\b|::|#)/i;
const BATCH_SET = /^@?set\s+(?:"([^=]+)=(.*)"|([^=\s/]+)=(.*))$/i;
const POWERSHELL_SET = /^\$(\w+)\s*=\s*(["'])(.*)\2$/;
const WORD = /"((?:\\"(?=.*")|[^"])*)"|'([^']*)'|\S+/g;

export const isRegistryScript = (text: string) => /\breg(\.exe)?"?\s+add\s+["'%!$H]/i.test(text);

function wordsOf(text: string): string[] {
  const words = [...text.matchAll(WORD)];
  const end = words.findIndex(([word]) => /^(\d?>|[&|)])/.test(word));
  return words
    .slice(0, end < 0 ? undefined : end)
    .map(([bare, double, single]) => double?.replaceAll('\\"', '"') ?? single ?? bare.replace(/\^(.)/g, '$1'));
}

/** Returns false if the command is not whole. */
function apply(registry: Registry, verb: string, [path, ...flags]: string[]): boolean {
  const placeOf = (flag: string) => flags.findIndex((word) => word.toLowerCase() === flag);
  const after = (flag: string) => (placeOf(flag) < 0 ? undefined : flags[placeOf(flag) + 1]);
  const [name, type = '', data = ''] = [after('/v'), after('/t'), after('/d')];
  if (!path || ['/v', '/d'].some((flag) => placeOf(flag) >= 0 && after(flag) === undefined)) return false;
  if (/delete/i.test(verb)) registry.delete(path, name);
  else if (name === undefined) registry.addKey(path);
  else registry.set(path, name, /WORD$/i.test(type) ? Number(data) : /MULTI/i.test(type) ? data.split('\\0') : data);
  return true;
}

/** The keys and values that the script would leave in an empty registry, as nested objects. */
export function parseRegistryScript(text: string): Values {
  const registry = new Registry();
  const variables = new Map<string, string>();
  const expanded = (line: string) =>
    line.replace(/%%|%(\w+)%|!(\w+)!|\$(\w+)/g, (whole, ...names) =>
      whole === '%%' ? '%' : (variables.get((names[0] ?? names[1] ?? names[2]).toLowerCase()) ?? whole),
    );
  let continued = '';
  for (const [index, part] of text.split('\n').entries()) {
    const written = continued + part.trim();
    continued = /\s[\^`]$/.test(written) ? written.slice(0, -1) : '';
    if (continued || COMMENT.test(written)) continue;
    const [batch, shell] = [BATCH_SET.exec(written), POWERSHELL_SET.exec(written)];
    const name = batch?.[1] ?? batch?.[3] ?? shell?.[1];
    if (name) variables.set(name.toLowerCase(), expanded(batch?.[2] ?? batch?.[4] ?? shell?.[3] ?? ''));
    const [, verb, rest = ''] = (!name && REG.exec(expanded(written))) || [];
    // What is left of a variable comes from a loop or from outside, and cannot be known.
    const isUnknown = /%%[a-z]\b/i.test(written) || /%[a-z_]\w{2,}%|^"?[%!$]/i.test(rest);
    if (verb && (isUnknown || !apply(registry, verb, wordsOf(rest))))
      throw new Problem('error_script_line_unreadable', index + 1, written.slice(0, 80));
  }
  return registry.contents();
}
