import * as v from 'valibot';
import type { Notice } from '../../commands/commands';
import { type Clock, MINUTE, NEVER } from '../../time/clock';
import { type Implementation, noArgs } from '../broker';
import type { ControlService } from '../interfaces';

interface ControlServiceParts {
  clock: Clock;
  pauseUntil(time: number): Promise<void>;
  takeNotice(): Notice | undefined;
}

export function controlService({ clock, pauseUntil, takeNotice }: ControlServiceParts): Implementation<ControlService> {
  return {
    pause: {
      args: v.tuple([v.nullable(v.pipe(v.number('it must be a number of minutes, or null'), v.minValue(0)))]),
      run: ([minutes]) => pauseUntil(minutes === null ? NEVER : clock.now() + minutes * MINUTE),
    },
    resume: { args: noArgs, run: () => pauseUntil(0) },
    takeNotice: { args: noArgs, run: () => takeNotice() ?? null },
  };
}
