const startOf = (bytes: Uint8Array) =>
  Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');

export const isElf = (bytes: Uint8Array) => startOf(bytes) === '7f454c46';

/** Mach-O and Windows programs count too, so that they are refused as programs and not as profiles. */
export const looksLikeProgram = (bytes: Uint8Array) =>
  isElf(bytes) || /^(c[ef]faedfe|cafebabe|4d5a..00)/.test(startOf(bytes));

/** A map's keys come in any order, and its first value may be long, so any of them counts as the first. */
const SOURCE_MAP_START =
  /^(\)\]\}'.*)?\s*\{\s*"(version"\s*:\s*3\b|(file|mappings|names|sections|sourceRoot|sources|sourcesContent|debugId)")/;

export const isSourceMap = async (file: File) =>
  /\.map$/i.test(file.name) || SOURCE_MAP_START.test(await file.slice(0, 256).text());

export const isScript = ({ name }: File) => /\.[cm]?js$/i.test(name);

/** Whether a file goes beside a profile. One that cannot be read is opened as a profile, which reports the fault. */
export async function givesNames(file: File): Promise<boolean> {
  if (isScript(file)) return true;
  try {
    return looksLikeProgram(new Uint8Array(await file.slice(0, 4).arrayBuffer())) || (await isSourceMap(file));
  } catch {
    return false;
  }
}
