/** Everything a frame can report. There are only flags: text never leaves the page. */
export const FRAME_FLAGS = [
  'unsaved-input',
  /** The user drew, dragged or typed here. It matters only together with `warns`. */
  'worked',
  /** There is a `beforeunload` listener. */
  'warns',
  'call',
  'capture',
  'picture-in-picture',
  'paused-media',
  'device',
  'upload',
  /** It holds, or waits for, a Web Lock. */
  'lock',
  'has-opener',
  'pdf',
  'web-app',
  'offline',
  'notifications',
  /** Focus has gone into a subframe, so the subframes must be asked too. */
  'entered-frame',
] as const;
export type FrameFlag = (typeof FRAME_FLAGS)[number];
