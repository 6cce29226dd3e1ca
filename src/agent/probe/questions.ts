// How the probe reaches the hooks and the sentinel, from either world.
import type { Answers } from '../protocol';

export function post(type: string): void {
  const event = document.createEvent('Event');
  event.initEvent(`headroom:${type}`);
  performance.dispatchEvent(event);
}

export function ask<Question extends keyof Answers>(question: Question): Answers[Question] | null {
  let answer = null;
  const receive = (event: Event) => {
    answer = (event as CustomEvent).detail;
  };
  performance.addEventListener(`headroom:${question}!`, receive);
  post(`${question}?`);
  performance.removeEventListener(`headroom:${question}!`, receive);
  return answer;
}
