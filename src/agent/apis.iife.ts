// Runs in the page's own world, in every frame, to see which of the browser's APIs the page has in use.
import { watchMeters } from './hook/meters';
import { watchSessions } from './hook/sessions';
import { answer, ask, namesThatHold } from './hook-channel';

// It outlives an update of the extension, and goes on serving the new agent.
if (!ask('sessions')) {
  const sessions = watchSessions();
  answer('sessions', () => namesThatHold(sessions()));
  answer('meters', watchMeters());
}
