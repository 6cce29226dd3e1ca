// A batch or PowerShell script of `reg add` lines. It is read from top to bottom with its variables filled in, and
// nothing in it is run.
import { message, Problem, type Wording } from '../../../messages/message';
import { Registry } from './registry';
import { commandsOf, UNKNOWN, Variables } from './script-text';

const REG = /(?:^|[\s@({\\"])reg(?:\.exe)?"?\s+(add|delete)\s+(.*)/i;
const ECHO = /^[@(\s]*(echo|write-host)\b/i;
/** From such a command on, a line may run only on request. */
const BRANCH = /^[@)}\s]*(:\w|(goto|exit|return|if|else|switch|function)\b)/i;
const WORD = /"((?:\\"(?=.*")|[^"])*)"|'([^']*)'|\S+/g;

export const isRegistryScript = (text: string) => /\breg(\.exe)?"?\s+add\s+["'%!$H]/i.test(text);

function wordsOf(text: string): string[] {
  const words = [...text.matchAll(WORD)];
  const end = words.findIndex(([word]) => /^(\d?>|[)}])/.test(word));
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

/** What the script would make of an empty registry, and where that is a guess. */
export function parseRegistryScript(script: string): { registry: Registry; caveats: Wording[] } {
  const [registry, variables] = [new Registry(), new Variables()];
  const caveats: Wording[] = [];
  let [hasAdded, hasBranched] = [false, false];
  for (const { text, lineNumber, line, isFallback } of commandsOf(script)) {
    hasBranched ||= BRANCH.test(text);
    const [, verb, rest = ''] = (!variables.assign(text) && !ECHO.test(text) && REG.exec(variables.expand(text))) || [];
    if (!verb) continue;
    const words = wordsOf(rest);
    const isAdd = verb.toLowerCase() === 'add';
    // A deletion that may not run is how a script takes its own work back.
    if (!isAdd && hasAdded && (hasBranched || isFallback))
      caveats.push(message('error_script_line_uninstalls', lineNumber));
    else if (words.some((word) => word.includes(UNKNOWN)) || !apply(registry, verb, words))
      throw new Problem('error_script_line_unreadable', lineNumber, line.slice(0, 80));
    hasAdded ||= isAdd;
  }
  return { registry, caveats };
}
