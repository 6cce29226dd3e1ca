/** Chrome answers from its own cache, so this makes no network request. */
export function faviconUrl(pageUrl: string): string {
  return `/_favicon/?size=32&pageUrl=${encodeURIComponent(pageUrl.slice(0, 2048).toWellFormed())}`;
}

export function Favicon({ url }: { url: string }) {
  return <img class="favicon" src={faviconUrl(url)} alt="" width={16} height={16} />;
}
