const SHORTEST_TERM = 3;

export const withoutQuery = (url: string) => url.replace(/[?#].*/s, '');

/** A page's address and title as they may go to disk. A query or fragment may hold what was typed, and a title repeat it. */
export function withoutInput({ url, title }: { url: string; title: string }): { url: string; title: string } {
  const values = url
    .split(/[?#]/)
    .slice(1)
    .flatMap((part) => [...new URLSearchParams(part)].map(([name, value]) => value || name));
  const isRepeated = (value: string) =>
    value.length >= SHORTEST_TERM && title.toLowerCase().includes(value.toLowerCase());
  // A page with no title of its own is called by its address.
  const isAddress = values.length > 0 && /[?#]\S/.test(title);
  return { url: withoutQuery(url), title: isAddress || values.some(isRepeated) ? '' : title };
}
