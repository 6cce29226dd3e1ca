import { foldText } from '../../messages/fold-text';

function readable(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

export function hasEveryWord(text: string, query: string): boolean {
  const folded = foldText(text);
  return foldText(query)
    .split(/\s+/)
    .every((word) => folded.includes(word));
}

/** An address is searched both as it is written and as it reads. */
export const matchesQuery = ({ url, title = '' }: { url: string; title?: string }, query: string, more = '') =>
  hasEveryWord(`${title} ${url} ${url.includes('%') ? readable(url) : ''} ${more}`, query);
