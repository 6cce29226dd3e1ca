import { Changes } from './changes';
import { Drafts } from './drafts';
import { linkEditorFrames } from './editor-frames';
import { watchFiles } from './files';
import { watchForms } from './forms';
import { Gestures } from './gestures';
import { MoveWatcher } from './move-watcher';
import { PageAnswers } from './page-answers';
import { Transfers } from './transfers';

/** Starts all that notes facts in a frame. They hear each gesture in this order. `onChange` is for what comes later. */
export function startObservers(onChange: () => void) {
  const gestures = new Gestures();
  const changes = new Changes(gestures);
  const answers = new PageAnswers(onChange);
  const drafts = new Drafts(gestures, changes, answers);
  return {
    gestures,
    changes,
    drafts,
    compareForms: watchForms(gestures, changes, drafts),
    holdFiles: watchFiles(gestures, changes, onChange),
    moves: new MoveWatcher(gestures, changes, drafts, answers),
    tellOuterFrame: linkEditorFrames(gestures, changes),
    transfers: new Transfers(gestures, changes, onChange),
  };
}

export type Observers = ReturnType<typeof startObservers>;
