import * as v from 'valibot';
import type { Kind } from '../../settings/kinds';
import { numberIn } from '../parts/number-field';
import { errorText } from '../text/errors';

/** Null for a blank field. */
export const amountIn = (text: string) => (text.trim() ? (numberIn(text) ?? Number.NaN) : null);

export const problemWith = (text: string, { schema, problem }: Kind) =>
  v.is(schema, amountIn(text)) ? undefined : errorText(problem);
