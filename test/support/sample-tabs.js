const SITES = [
  ['docs', 'Quarterly plan', 180, '#2563eb'],
  ['maps', 'Route to the coast', 320, '#16a34a'],
  ['news', 'Morning briefing', 90, '#dc2626'],
  ['mail', 'Inbox', 140, '#ea580c'],
  ['wiki', 'Memory management', 10, '#525252'],
  ['code', 'Pull requests', 60, '#7c3aed'],
  ['shop', 'Walking boots', 45, '#ca8a04'],
  ['video', 'How bridges stand', 210, '#db2777'],
  ['forum', 'Sourdough questions', 5, '#0891b2'],
  ['weather', 'Ten-day forecast', 20, '#0284c7'],
];

/** Opens made-up sites with icons, frames, workers and a spread of sizes. All but `loaded` of them are discarded. */
export async function openSampleTabs(h, count, loaded = count) {
  const urls = [];
  for (let i = 0; i < count; i++) {
    const [name, title, megabytes, colour] = SITES[i % SITES.length];
    const round = Math.floor(i / SITES.length);
    const isLoaded = i < loaded;
    const icon = h.site.file(
      `/${name}.svg`,
      'image/svg+xml',
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="${colour}"/><text x="8" y="12" font-size="11" font-family="sans-serif" text-anchor="middle" fill="#fff">${name[0].toUpperCase()}</text></svg>`,
    );
    const frame = (host) => `<iframe src="${h.site.page('<p>Embedded', { host })}"></iframe>`;
    const host = `${name}${round || ''}`;
    const body = `<textarea></textarea>${i % 3 === 2 ? frame('ads') + frame(host) : ''}<script>
      held = new Uint8Array(${Math.ceil(megabytes / (1 + round ** 2))} << 20).fill(1);
      ${i % 4 === 1 ? "worker = new Worker(URL.createObjectURL(new Blob([''])))" : ''}</script>`;
    const html = `<title>${title}${round ? ` ${round + 1}` : ''}</title><link rel="icon" href="${icon}">${isLoaded ? body : ''}`;
    urls.push(await h.open(h.site.page(html, { host })));
    if (!isLoaded) await h.chrome('tabs.discard', (await h.tab(urls[i])).id);
  }
  return urls;
}

/** Opens many small tabs quickly, and discards all but `loaded` of them. */
export function openManyTabs(h, count, loaded) {
  const base = h.site.page('<title>One of many tabs</title><p>Text', { host: 'SITE' });
  return h.control.evaluate(
    async (base, count, loaded) => {
      for (let i = 0; i < count; i++) {
        const { id } = await chrome.tabs.create({
          url: `${base.replace('SITE', `many${i < loaded ? i : 0}`)}?${i}`,
          active: false,
        });
        while (!(await chrome.tabs.get(id)).url) await new Promise((resolve) => setTimeout(resolve, 5));
        if (i >= loaded) await chrome.tabs.discard(id);
      }
    },
    base,
    count,
    loaded,
  );
}
