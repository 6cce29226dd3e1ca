import * as v from 'valibot';
import { isPageOpen } from '../../embedder/own-pages';
import type { Graph } from '../../graph/graph';
import { type ProfileRecorder, triggersSchema } from '../../inspection/profile-recorder';
import { type Investigator, LONGEST_INVESTIGATION } from '../../investigation/investigator';
import { message } from '../../messages/message';
import { ServiceError } from '../../messages/service-error';
import { SECOND } from '../../time/clock';
import { type Implementation, noArgs } from '../broker';
import type { ProfilesService } from '../interfaces';
import type { LiveProfiles } from '../live/live-profiles';
import { pageOfTab, tabIdSchema } from './tab-ids';

interface ProfilesServiceParts {
  graph: Graph;
  investigator: Investigator;
  profiles: LiveProfiles;
  recorder: ProfileRecorder;
  refresh(): Promise<void>;
  decideSoon(): void;
}

/** Messages between contexts are JSON. */
const toBase64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

const duration = `it must be a number of seconds from 1 to ${LONGEST_INVESTIGATION / SECOND}`;
const seconds = v.pipe(
  v.number(duration),
  v.minValue(1, duration),
  v.maxValue(LONGEST_INVESTIGATION / SECOND, duration),
);

export function profilesService({
  graph,
  investigator,
  profiles,
  recorder,
  refresh,
  decideSoon,
}: ProfilesServiceParts): Implementation<ProfilesService> {
  const { series } = profiles;
  const fresh = () => refresh().then(() => profiles.current());
  return {
    export: {
      args: v.tuple([v.optional(v.number())]),
      async run([number]) {
        const pprof = number === undefined ? (await fresh()).pprof : await series.read(number);
        if (!pprof) throw new ServiceError('not-found', message('error_no_profile', String(number)));
        return toBase64(pprof);
      },
    },
    take: { args: noArgs, run: () => refresh().then(() => profiles.take('manual')) },
    list: { args: noArgs, run: () => series.list() },
    clear: { args: noArgs, run: () => series.clear() },
    exportTrace: {
      args: noArgs,
      async run() {
        const { trace } = await fresh();
        return { ...trace, traceEvents: [...(await series.traceEvents()), ...trace.traceEvents] };
      },
    },
    investigate: {
      args: v.tuple([
        tabIdSchema,
        v.optional(v.object({ seconds: v.optional(seconds), whileDashboardIsOpen: v.optional(v.boolean()) })),
      ]),
      run([tabId, { seconds = null, whileDashboardIsOpen } = {}]) {
        const isWanted = async () => !whileDashboardIsOpen || isPageOpen('dashboard');
        return investigator.investigate(pageOfTab(graph, tabId), seconds, isWanted);
      },
    },
    investigation: { args: noArgs, run: () => investigator.latest },
    stopInvestigating: { args: noArgs, run: () => investigator.stop() },
    recording: { args: noArgs, run: () => recorder.triggers },
    record: {
      args: v.tuple([v.nullable(triggersSchema)]),
      run([triggers]) {
        recorder.record(triggers);
        decideSoon();
      },
    },
  };
}
