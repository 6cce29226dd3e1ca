import * as v from 'valibot';
import type { Tidier } from '../../commands/tidier';
import type { Graph } from '../../graph/graph';
import { type Implementation, noArgs } from '../broker';
import type { TidyService } from '../interfaces';
import { forceOption, pagesOfTabs, tabIdsSchema } from './tab-ids';

/** `changed` tells the views, since what can be undone is not on the graph. */
export function tidyService(graph: Graph, tidier: Tidier, changed: () => void): Implementation<TidyService> {
  return {
    close: {
      args: v.tuple([tabIdsSchema, forceOption]),
      run: ([ids, options]) => tidier.close(pagesOfTabs(graph, ids), options?.force ?? false).finally(changed),
    },
    undo: { args: noArgs, run: () => tidier.undo().finally(changed) },
    forget: { args: noArgs, run: () => tidier.forget().finally(changed) },
  };
}
