// The commands of a batch or PowerShell script.

export interface ScriptCommand {
  text: string;
  lineNumber: number;
  line: string;
  /** It follows `||`, so it runs only if the command before it has failed. */
  isFallback: boolean;
}

const COMMENT = /^\s*@?\s*(rem\b|::|#)/i;
/** Quoted text, an escaped character and a redirection such as `2>&1` hold no separator. */
const PIECE = /"(?:\\"(?=.*")|[^"])*"|(?<=\s)'[^']*'|\^.|>&|(&&?|\|\|?|;(?=\s*(?:\$|reg\b))|\selse\b)/gi;

function commandsIn(line: string): Pick<ScriptCommand, 'text' | 'isFallback'>[] {
  const separators = [...line.matchAll(PIECE)].filter(([, separator]) => separator);
  const commands = [undefined, ...separators].map((before, index) => ({
    text: line.slice(before ? before.index + before[0].length : 0, separators[index]?.index).trim(),
    isFallback: before?.[0] === '||',
  }));
  const comment = commands.findIndex(({ text }) => COMMENT.test(text));
  return comment < 0 ? commands : commands.slice(0, comment);
}

export function commandsOf(script: string): ScriptCommand[] {
  const uncommented = script.replace(/<#[\s\S]*?(#>|$)/g, (comment) => comment.replace(/[^\n]/g, ''));
  let continued = '';
  return uncommented.split('\n').flatMap((part, index) => {
    const line = continued + (continued ? part.trimEnd() : part.trim());
    continued = /[\^`]$/.test(line) && !COMMENT.test(line) ? line.slice(0, -1) : '';
    return continued ? [] : commandsIn(line).map((command) => ({ ...command, line, lineNumber: index + 1 }));
  });
}
