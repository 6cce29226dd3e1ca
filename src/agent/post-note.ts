// Chrome drops a message if its page has gone before the worker has started, as often happens to a page that posts a
// form. A write to storage always arrives, though it cannot say which tab made it.

export const POST_NOTE = { key: 'posted', version: 1 };

/** Enough to tell the open tabs apart, and too little to say what the address was. */
export function digestOf(url: string): number {
  let digest = 0;
  for (const character of url.split('#')[0] as string) digest = (digest * 131 + character.charCodeAt(0)) % 65_521;
  return digest;
}
