// A page that is closing may not reach the worker, and never does if its tab is the browser's last. So the options page
// notes in storage what is being typed, and the next worker saves it if the page has gone.
import * as v from 'valibot';
import { decode, encode, type Format, type StorageArea } from '../storage/store';

export const EDIT_KEY = 'unfinishedEdit';
const FORMAT: Format<Record<string, unknown>> = { version: 1, schema: v.record(v.string(), v.unknown()) };

export const noteEdit = (local: StorageArea, patch: Record<string, unknown>) =>
  local.set({ [EDIT_KEY]: encode(FORMAT, patch) });

export const editIn = (stored: Record<string, unknown>) => decode(FORMAT, stored[EDIT_KEY]);
