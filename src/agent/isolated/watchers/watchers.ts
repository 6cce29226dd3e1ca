// The watchers of a frame, and the one place that says in what order they hear of things. They read the page and send
// plain events to the journal; they decide nothing, and their constructors do nothing.
import { addListener, onSignal, quietly } from '../../channel';
import { fileNames, listen } from '../../listen';
import { draftOf } from '../../state/field-state';
import { ANSWER_MS, isCommand, isTyping } from '../../state/gesture-state';
import type { OpenChange } from '../../state/open-change';
import { isControl } from '../dom/fields';
import { isPagingKey, leavesView, mayBeWorked } from '../dom/reading';
import { AnswerWatcher } from './answers';
import { ChangeWatcher } from './changes';
import { DraftWatcher } from './drafts';
import { EditorFrameWatcher, FRAME_INPUT } from './editor-frames';
import { ExpiringValue } from './expiring-value';
import { FileWatcher } from './files';
import { FormWatcher } from './forms';
import { assumedGesture, type EditingEvent, GestureReader, type LiveGesture } from './gestures';
import { Journal } from './journal';
import { isMove, MoveWatcher } from './moves';
import { SceneWatcher } from './scenes';

const GESTURE_EVENTS =
  'pointerdown mousedown pointermove mousemove pointerup mouseup click dblclick contextmenu touchend keydown keypress keyup input change paste drop';

export interface WatchHandlers {
  /** Called before the page hears of the gesture. */
  onGesture(gesture: LiveGesture): void;
  /** Something has been learned with no gesture. */
  onLaterChange(): void;
}

/** A filter rearranges the page as it is typed in. */
function mayBeFilter(draft: OpenChange, { start, field }: LiveGesture): boolean {
  const isEntering = isTyping(start) || start.kind === 'enter' || start.kind === 'choose';
  const startedEmpty = draftOf(draft.field)?.before === '' || field?.type === 'number';
  return isEntering && draft.kind === 'line' && !draft.vicinity.formWaited && startedEmpty;
}

export function startWatchers({ onGesture, onLaterChange }: WatchHandlers) {
  // These two are the only strong references to the page's nodes and events, and last while an answer is due.
  const lastGesture = new ExpiringValue<LiveGesture>(ANSWER_MS + 1, reviewLast);
  const lastEvent = new ExpiringValue<Event>(ANSWER_MS);
  /** Observers are told between an event's listeners, so an event that is still on its way caused what they hear of. */
  const isHandlingEvent = () => Boolean(lastEvent.value?.eventPhase);

  const journal = new Journal(onLaterChange);
  const reader = new GestureReader(journal);
  const changes = new ChangeWatcher(journal);
  const scenes = new SceneWatcher(journal);
  const answers = new AnswerWatcher(journal, isHandlingEvent);
  const drafts = new DraftWatcher(journal, changes);
  const moves = new MoveWatcher(journal, changes);
  const forms = new FormWatcher(journal, changes);
  const files = new FileWatcher(journal, changes, onLaterChange);
  const frames = new EditorFrameWatcher(journal, changes);

  function reviewLast(): void {
    const gesture = lastGesture.value;
    if (gesture?.event?.defaultPrevented && !journal.last?.wasTaken)
      journal.send({ type: 'gesture-noted', notes: { wasTaken: true } });
    forms.compare();
    if (gesture) moves.review(gesture);
  }

  function lookBefore({ start, field }: LiveGesture): void {
    const { last } = journal;
    const isTypingOn = last && isTyping(last) && isTyping(start) && last.field === start.field;
    const own = field && isControl(field) ? drafts.of(field) : undefined;
    if (!isTypingOn) changes.lookBeforeGesture();
    else if (own && field) changes.lookBetweenKeys(own, field);
  }

  function watchAnswer(gesture: LiveGesture, draft: OpenChange | undefined): void {
    const { start, event } = gesture;
    if (isMove(gesture, draft)) {
      answers.watch(gesture);
      moves.begin(gesture, draft !== undefined, answers.canvases);
    } else if (draft && mayBeFilter(draft, gesture)) answers.watch(gesture, draft.id);
    // The user pages on, and the last press may still be answered.
    else if (start.source === 'key' && isPagingKey(event as KeyboardEvent))
      journal.send({ type: 'user-scrolled', at: start.at });
    else answers.stop();
  }

  function begin(gesture: LiveGesture | undefined): void {
    if (!gesture) return;
    const { start, field, path } = gesture;
    lookBefore(gesture);
    reviewLast();
    const known = drafts.of(field);
    drafts.prepareFor(gesture);
    const draft = drafts.of(field);
    if (start.kind === 'press') scenes.moveTo(path);
    // A keyboard user may reach a field with no press, and nothing slow is done during a key.
    else if (draft && !known) setTimeout(quietly(() => scenes.moveTo(lastGesture.value?.path ?? [])));
    if (!isTyping(start)) scenes.noteAction(gesture);

    journal.send({ type: 'gesture', gesture: start });
    lastGesture.set(gesture);
    forms.begin(gesture, draft !== undefined);
    watchAnswer(gesture, draft);
    if (isCommand(start)) frames.tellOfCommand();
    onGesture(gesture);
  }

  function setPointer(isDown: boolean): void {
    if (isDown !== journal.state.gestures.isPointerDown) journal.send({ type: 'pointer', isDown });
  }

  function continueGesture(event: Event): void {
    reader.continued(event);
    lastGesture.renew();
  }

  listen<MouseEvent & KeyboardEvent>(GESTURE_EVENTS, (event) => {
    if (event.type.startsWith('pointer')) setPointer(event.buttons > 0);
    const isHovering = event.type.endsWith('move') && !journal.state.gestures.isPointerDown;
    if (!isHovering && !isPagingKey(event)) lastEvent.set(event);
  });
  listen<KeyboardEvent>('keydown', (event) => begin(reader.key(event)));
  listen('keyup', () => reader.keyEnded());
  listen('pointerdown', (event) => {
    begin(reader.press(event));
    files.onPress(event);
  });
  listen<PointerEvent>('pointermove', (event) => {
    moves.onPointerMove(event);
    if (event.buttons > 0) lastGesture.renew();
  });
  listen('pointerup', (event) => {
    continueGesture(event);
    moves.onRelease(event);
  });
  listen('pointercancel', () => {
    setPointer(false);
    moves.onPointerCancel();
  });
  listen('click', (event) => {
    begin(reader.click(event));
    continueGesture(event);
  });
  listen('submit', continueGesture);
  listen<EditingEvent>('beforeinput compositionstart compositionend cut', (event) => begin(reader.editing(event)));
  listen<EditingEvent>('paste drop', (event) => {
    begin(reader.editing(event));
    files.onGiven(event);
  });
  listen<InputEvent>('input', (event) => {
    reader.keyEnded();
    begin(reader.input(event));
    drafts.onInput(event);
    files.onInput(event);
  });
  listen('reset', (event) => files.onReset(event));
  listen<DragEvent>('dragstart dragend', (event) => moves.onBrowserDrag(event));
  listen('blur', ({ target }) => {
    if (target === window) setPointer(false);
    setTimeout(quietly(() => frames.onFocusLost()));
  });
  listen('scroll', () => journal.send({ type: 'scrolled', at: Date.now() }));
  listen('wheel touchmove', () => journal.send({ type: 'user-scrolled', at: Date.now() }));
  listen('play pause seeking volumechange ratechange', (event) => {
    if (mayBeWorked(event))
      journal.send({ type: 'player-worked', at: Date.now(), isPlayOrPause: /^(play|pause)$/.test(event.type) });
  });

  function onAddress({ from }: NavigationCurrentEntryChangeEvent): void {
    const [earlier, address] = [from.url ?? '', location.href];
    if (earlier.replace(/#$/, '') === address.replace(/#$/, '')) return;
    const isLeaving = Boolean(journal.last?.isOnLink) && leavesView(earlier, address);
    journal.send({
      type: 'address-changed',
      at: Date.now(),
      address,
      isDirect: isHandlingEvent(),
      leavesView: isLeaving,
    });
  }
  function onNavigate({ downloadRequest }: NavigateEvent): void {
    if (downloadRequest === null) return;
    journal.send({ type: 'download-began', at: Date.now() });
    onLaterChange();
  }
  addListener(navigation, 'currententrychange', quietly(onAddress));
  addListener(navigation, 'navigate', quietly(onNavigate));
  addListener(
    window,
    FRAME_INPUT,
    quietly((event) => frames.onFrameInput(event)),
  );
  onSignal('pressed-outside', () => begin(assumedGesture({ kind: 'press', button: '' })));
  onSignal('socket-used', (url) => journal.send({ type: 'socket-used', url }));
  onSignal('recorded', () => files.holdRecording());
  onSignal('chosen', (chosen) => {
    begin(assumedGesture({ kind: 'choose' }));
    files.hold(fileNames(chosen));
  });

  return {
    journal,
    changes,
    drafts,
    moves,
    files,
    begin,
    onEditContextText: (editor: Element, text: string) => begin(reader.text(editor, text)),
    /** Looks at all that is slow to look at. Call before the changes are judged. */
    catchUp(): void {
      reviewLast();
      changes.lookInPause(scenes.anchor);
      scenes.lookIfWanted();
      journal.send({ type: 'paused' });
      changes.forgetClosed();
    },
  };
}

export type Watchers = ReturnType<typeof startWatchers>;
