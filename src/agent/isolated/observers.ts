import { Changes } from './changes';
import { Drafts } from './drafts';
import { linkEditorFrames } from './editor-frames';
import { watchFiles } from './files';
import { watchForms } from './forms';
import { Gestures } from './gestures';
import { watchLooseInput } from './loose-input';
import { Transfers } from './transfers';

/** Starts all that notes facts in a frame. They hear each gesture in this order. `onChange` is for what comes later. */
export function startObservers(onChange: () => void) {
  const gestures = new Gestures();
  const changes = new Changes(gestures);
  const drafts = new Drafts(gestures, changes);
  return {
    gestures,
    changes,
    drafts,
    compareForms: watchForms(gestures, changes, drafts),
    holdFiles: watchFiles(gestures, changes, onChange),
    noteLooseInput: watchLooseInput(gestures, changes, drafts),
    tellOuterFrame: linkEditorFrames(gestures, changes),
    transfers: new Transfers(gestures, changes, onChange),
  };
}

export type Observers = ReturnType<typeof startObservers>;
