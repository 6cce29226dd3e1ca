/** An object URL that was made, or, with nothing but its address, one that was revoked. */
export interface UrlNews {
  url: string;
  /** The same for the URLs of one blob, whose bytes count once. */
  blob?: string;
  bytes?: number;
  stack?: string;
}

/** Tells the recorder of each object URL, and keeps none. The function that it returns takes the hooks off. */
export function watchObjectUrls(binding: string): () => void {
  const send = Reflect.get(globalThis, binding) as ((text: string) => void) | undefined;
  Reflect.deleteProperty(globalThis, binding);
  const { URL } = globalThis;
  const { createObjectURL, revokeObjectURL } = URL;
  if (!send || !createObjectURL) return () => {};
  const tell = (news: UrlNews) => send(JSON.stringify(news));
  const firstUrls = new WeakMap<object, string>();
  const hooks = {
    createObjectURL: new Proxy(createObjectURL, {
      apply(original, target, values) {
        const url: string = Reflect.apply(original, target, values);
        const [source] = values;
        firstUrls.set(source, firstUrls.get(source) ?? url);
        const limit = Error.stackTraceLimit;
        Reflect.set(Error, 'stackTraceLimit', 60);
        const stack = String(new Error().stack);
        Reflect.set(Error, 'stackTraceLimit', limit);
        tell({ url, blob: firstUrls.get(source), bytes: Number(source.size) || 0, stack });
        return url;
      },
    }),
    revokeObjectURL: new Proxy(revokeObjectURL, {
      apply(original, target, values) {
        Reflect.apply(original, target, values);
        tell({ url: String(values[0]) });
      },
    }),
  };
  Object.assign(URL, hooks);
  return () => {
    if (URL.createObjectURL === hooks.createObjectURL) Object.assign(URL, { createObjectURL, revokeObjectURL });
  };
}
