/** What a probe reads from the document itself. The agent reports them only as its page freezes. */
export const DOCUMENT_FLAGS = [
  /** It, or a worker of its, holds or waits for a Web Lock. */
  'lock',
  /** It has a WebSocket open. */
  'socket',
  'has-opener',
  /** It shows a field for a password. */
  'asks-password',
  'pdf',
  'web-app',
  'offline',
  'notifications',
  /** It is being drawn although its tab is hidden, as when another tab presents it. */
  'visible',
] as const;

/** Everything that can be known of a frame's state. */
export const FRAME_FLAGS = [
  'unsaved-input',
  /** It is in doubt with a full stake. Smaller stakes are in the frame's tally. */
  'maybe-unsaved',
  /** Text in it is less than work only because the safety net would hold it. */
  'relies-on-net',
  /** The user has written to its site, so a cached copy of the page is out of date. */
  'wrote',
  'leave-warning',
  'call',
  'capture',
  'recording',
  'picture-in-picture',
  'paused-media',
  'playing-media',
  'device',
  'upload',
  'download',
  'wake-lock',
  /** It started a download that nobody asked for. */
  'starts-download',
  /** The user has acted in it, or in a frame inside it. */
  'used',
  /** Focus has gone into a subframe, so the subframes must be asked too. */
  'entered-frame',
  /** It was used, and did not answer the last question. */
  'silent',
  /** It has heard that it is being frozen, which not every browser says of its tab. */
  'asleep',
  ...DOCUMENT_FLAGS,
] as const;
export type FrameFlag = (typeof FRAME_FLAGS)[number];

/** For a kind of work, the label of the field or the address of the request. Never what was typed. */
export type WorkDetails = Partial<Record<FrameFlag, string>>;
