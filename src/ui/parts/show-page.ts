import { type ComponentChild, render } from 'preact';
import { ignoreRepeatedPresses } from './single-presses';

/** How each of Headroom's pages starts. */
export function showPage(content: ComponentChild): void {
  ignoreRepeatedPresses();
  render(content, document.body);
}
