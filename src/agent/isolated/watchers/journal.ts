import type { FrameEvent } from '../../state/events';
import { type FrameState, firstFrameState, nextFrameState } from '../../state/frame-state';
import { firstRequests } from '../../state/request-state';

function fetchedSoFar(): string[] {
  const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  return entries.filter(({ initiatorType }) => /fetch|xmlhttp/.test(initiatorType)).map(({ name }) => name);
}

const waysOf = ({ answers, requests }: FrameState) => [answers.restless, requests.unasked, requests.polled];

/** Where the watchers send their events. */
export class Journal {
  #state = firstFrameState(firstRequests(origin, location.href, Date.now(), fetchedSoFar()));

  /** `onLearned` is called when something is learned of the page's own ways, which bears on earlier answers. */
  constructor(private readonly onLearned: () => void) {}

  get state(): FrameState {
    return this.#state;
  }

  /** The gesture that came last. */
  get last() {
    return this.#state.gestures.all.at(-1);
  }

  send(event: FrameEvent): void {
    const before = waysOf(this.#state);
    this.#state = nextFrameState(this.#state, event);
    if (waysOf(this.#state).some((known, index) => known !== before[index])) this.onLearned();
  }
}
