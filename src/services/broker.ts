import * as v from 'valibot';
import type { ServiceError } from '../messages/service-error';
import type { ServiceReply } from './protocol';

export type Sender = Pick<chrome.runtime.MessageSender, 'id' | 'origin' | 'tab' | 'documentId'>;
export type ClientKind = 'page' | 'agent' | 'stranger';

interface Method<Args extends unknown[] = never, Result = unknown> {
  args: v.GenericSchema<unknown, Args>;
  run(args: Args, sender: Sender): Result | Promise<Result>;
}

/** The implementation of service interface `S`: for each method, a schema for its arguments and what it does. */
export type Implementation<S> = {
  [M in keyof S]: S[M] extends (...args: infer Args) => infer Result ? Method<Args, Result> : never;
};

type ServiceTable = Record<string, Record<string, Method<unknown[]>>>;

const requestSchema = v.object(
  {
    service: v.string('service must be a string'),
    method: v.string('method must be a string'),
    args: v.optional(v.array(v.unknown(), 'args must be an array'), []),
  },
  'a request is { service, method, args }',
);

const wantsText = v.object({ wantsText: v.literal(true) });

/** Tells clients apart by what the browser says about the sender, never by the message. */
export function clientKind(sender: Sender, extensionId: string): ClientKind {
  if (sender.id !== extensionId) return 'stranger';
  if (sender.origin === `chrome-extension://${extensionId}`) return 'page';
  return sender.tab && sender.documentId ? 'agent' : 'stranger';
}

/** A program's mistake, so it is not translated. That keeps the catalogue out of the script that each heartbeat starts. */
class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const own = <T>(table: Record<string, T>, key: string) => (Object.hasOwn(table, key) ? table[key] : undefined);

/** Routes requests to the services that each kind of client is granted. */
export class Broker {
  constructor(
    private readonly extensionId: string,
    private readonly grants: Partial<Record<ClientKind, object>>,
    private readonly onError: (error: unknown) => void,
  ) {}

  async handle(request: unknown, sender: Sender): Promise<ServiceReply> {
    try {
      return { ok: true, value: (await this.#call(request, sender)) ?? null };
    } catch (error) {
      const { code, message, text } = error as Partial<ServiceError>;
      if (typeof code !== 'string') this.onError(error);
      const failure = { code: typeof code === 'string' ? code : 'internal', message: String(message) };
      return { ok: false, error: v.is(wantsText, request) ? { ...failure, text } : failure };
    }
  }

  #call(message: unknown, sender: Sender): unknown {
    const request = v.safeParse(requestSchema, message);
    if (!request.success) throw new Refusal('bad-request', `Bad request: ${request.issues[0].message}.`);
    const { service, method, args } = request.output;

    const kind = clientKind(sender, this.extensionId);
    const methods = own((this.grants[kind] ?? {}) as ServiceTable, service);
    if (!methods && kind !== 'page') throw new Refusal('forbidden', `This client may not call ${service}.`);
    if (!methods) throw new Refusal('unknown-service', `There is no service named ${service}.`);
    const target = own(methods, method);
    if (!target) throw new Refusal('unknown-method', `${service} has no method named ${method}.`);

    const parsed = v.safeParse(target.args, args);
    if (parsed.success) return target.run(parsed.output, sender);
    const [issue] = parsed.issues;
    const [position = 0, ...path] = issue.path?.map(({ key }) => key) ?? [];
    const where = [`argument ${Number(position) + 1}`, ...path].join('.');
    throw new Refusal('invalid-argument', `${service}.${method}, ${where}: ${issue.message}`);
  }
}

export const noArgs = v.strictTuple([], 'it takes no arguments');
