const SUSPENDED_PAGE = /^chrome-extension:\/\/[^/]+\/(?:[^?#]*\/)?(?:suspended|suspend|park)\.html([?#].*)$/s;
const DEEPEST_NESTING = 20;

/** A bad escape is left as it is. */
const decodeLeniently = (text: string) =>
  text.replace(/(%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
    }
  });

function unwrap(address: string): string | undefined {
  const fields = SUSPENDED_PAGE.exec(address)?.[1];
  const found = fields && /[?#&](ur[il])=(.*)$/s.exec(fields);
  if (!found) return undefined;
  const [, key, rest = ''] = found;
  // A raw target takes all that follows, `&` and `#` included. An encoded one ends with its field.
  const field = rest.split(/[&#]/)[0] as string;
  return key === 'uri' || field.includes('://') ? rest : decodeLeniently(field);
}

/** The page that a suspender's placeholder stands for. Undefined for any other address, or an unsafe target. */
export function suspendedTarget(address: string): string | undefined {
  let target = unwrap(address);
  for (let depth = 0; target && depth < DEEPEST_NESTING; depth++) {
    const inner = unwrap(target);
    if (inner === undefined) break;
    target = inner;
  }
  return target && /^(https?|file):$/.test(URL.parse(target)?.protocol ?? '') ? target : undefined;
}
