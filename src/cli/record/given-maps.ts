// Source maps that a production build writes but does not name in its scripts.
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scriptsFor } from '../../profile/symbols/map-frames';
import { SourceMap } from '../../profile/symbols/source-map';
import { messageOf } from '../terminal';

interface Given {
  /** As the user gave it: the file itself, or its folder. */
  argument: string;
  path: string;
  /** A map in a folder is read only if a script has its name. */
  map: SourceMap | undefined;
}

/** A deployment may add a comment to a script. */
const MOST_ADDED = 200;

const read = async (path: string) => new SourceMap(await readFile(path, 'utf8'), path, pathToFileURL(path).href);

/** How many names two paths have in common at their ends. */
function commonEnd(path: string, url: string): number {
  const [ours = [], theirs = []] = [path.replace(/\.map$/, ''), url.replace(/[?#].*/s, '')].map((text) =>
    text.split(/[/\\]/).reverse(),
  );
  const differing = ours.findIndex((name, index) => name !== theirs[index]);
  return differing < 0 ? ours.length : differing;
}

async function mapsAt(argument: string): Promise<Given[]> {
  if (!(await stat(argument)).isDirectory()) return [{ argument, path: argument, map: await read(argument) }];
  const names = (await readdir(argument, { recursive: true })).filter((name) => /\.[cm]?js\.map$/.test(name));
  if (names.length === 0) throw new Error('it holds no .js.map file.');
  return names.map((name) => ({ argument, path: join(argument, name), map: undefined }));
}

export class GivenMaps {
  readonly #given: Given[];
  readonly #used = new Set<string>();

  private constructor(given: Given[]) {
    this.#given = given;
  }

  /** Each argument is a map, or a folder with maps in it. */
  static async open(args: readonly string[]): Promise<GivenMaps> {
    const opening = args.map((argument) =>
      mapsAt(argument).catch((error) => {
        throw new Error(`${argument} cannot be used for source maps: ${messageOf(error)}`);
      }),
    );
    return new GivenMaps((await Promise.all(opening)).flat());
  }

  /** The arguments that have had no map for a script that was asked about. */
  get unused(): string[] {
    return [...new Set(this.#given.map(({ argument }) => argument))].filter((argument) => !this.#used.has(argument));
  }

  /** Another host's script may only share a name with one of the build's, so `foreignLength` must agree with that. */
  async mapFor(url: string, foreignLength?: number): Promise<SourceMap | undefined> {
    const fits = ({ path, map }: Given) =>
      commonEnd(path, url) > 0 || (map && scriptsFor(map, basename(path), [url]).length > 0);
    const [best] = this.#given.filter(fits).sort((a, b) => commonEnd(b.path, url) - commonEnd(a.path, url));
    if (!best) return undefined;
    const built = foreignLength && (await readFile(best.path.replace(/\.map$/, ''), 'utf8').catch(() => undefined));
    if (built && Math.abs(built.length - foreignLength) > MOST_ADDED) return undefined;
    this.#used.add(best.argument);
    return best.map ?? read(best.path);
  }
}
