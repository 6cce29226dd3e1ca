export interface ServiceRequest {
  service: string;
  method: string;
  args?: unknown[];
}

export type ServiceReply<T = unknown> =
  { ok: true; value: T } | { ok: false; error: { code: string; message: string } };

export class ServiceError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** The port on which views receive `LiveUpdate`s. */
export const LIVE_PORT = 'live';
