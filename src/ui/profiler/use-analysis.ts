import { useEffect, useState } from 'preact/hooks';
import { textOf, type Wording } from '../../messages/message';
import type { Analysis, AnalysisRequest } from '../../profile/analysis';
import type { Program } from '../../profile/symbols/program-cache';
import { remote } from '../../services/remote';
import { t } from '../text/messages';
import { AnalysisClient } from './analysis-client';

/** An opened file, or a recorded profile by its number. */
export interface Entry {
  id: string;
  name: string;
  content: File | number;
  /** As a base: which dump of its trace. */
  dump?: number;
  /** The programs added to it, in the groups in which they came. */
  programs?: Program[][];
}

export type Options = Omit<AnalysisRequest, 'source' | 'base'> & { dump?: number };

/** Typing in a filter should not start a report for every key. */
const SETTLE_MS = 120;

/** It outlasts the view, so that a large snapshot is not read again after a visit to another. */
const client = new AnalysisClient();

async function sourceOf({ id, content, programs: groups }: Entry, dump?: number) {
  const programs = groups?.flat();
  if (typeof content !== 'number') return { id, dump, programs, file: content };
  const base64 = await remote('profiles').export(content);
  return { id, programs, file: new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]) };
}

export function useAnalysis(entry: Entry, base: Entry | undefined, options: Options) {
  const [state, setState] = useState<{ analysis?: Analysis; error?: Wording; progress?: number }>({});
  const request = async (view = options.view) => ({
    ...options,
    view,
    source: await sourceOf(entry, options.dump),
    base: base && (await sourceOf(base, base.dump)),
  });

  useEffect(() => {
    let current = true;
    const update = (changes: typeof state) => current && setState(({ analysis }) => ({ analysis, ...changes }));
    async function run() {
      const wanted = await request();
      if (!current) return;
      const analysis = await client.run(wanted, (progress) => update({ progress }));
      update(analysis ? { analysis } : { error: t('cancelled') });
    }
    update({ progress: 0 });
    const timer = setTimeout(() => run().catch((error: Error) => update({ error: textOf(error) })), SETTLE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [entry.programs, base?.id, base?.dump, options]);

  return {
    ...state,
    cancel: () => client.stop(),
    exportPprof: async () =>
      (await client.run(await request('export')).catch((error: Error) => setState({ ...state, error: textOf(error) })))
        ?.report,
  };
}
