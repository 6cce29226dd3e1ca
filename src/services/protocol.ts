import type { Wording } from '../messages/message';

export interface ServiceRequest {
  service: string;
  method: string;
  args?: unknown[];
  /** Asks for an error's `text`, which a view translates. */
  wantsText?: boolean;
}

export type ServiceReply<T = unknown> =
  { ok: true; value: T } | { ok: false; error: { code: string; message: string; text?: Wording } };

/** The port on which views receive `LiveUpdate`s. */
export const LIVE_PORT = 'live';
