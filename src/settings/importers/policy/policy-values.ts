import { isValues } from '../peer-values';

/** The subset of JSON Schema that Chrome takes for a policy. */
export interface PolicySchema {
  type: string;
  items?: object;
  properties?: Record<string, PolicySchema>;
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** chrome://policy puts a value in `value`, and the Admin console in `Value`. Any form may hold a list as JSON text. */
export function unwrapped(given: unknown): unknown {
  const value = isValues(given) ? (given.value ?? given.Value ?? given) : given;
  return typeof value === 'string' && /^\s*[[{]/.test(value) ? fromJson(value) : value;
}

/** The registry has no lists, fractions or switches. It holds them as numbered values, as text, and as 0 or 1. */
export function typedAs(schema: PolicySchema | undefined, value: unknown): unknown {
  const scalar = typeof value === 'string' ? fromJson(value) : value;
  switch (schema?.type) {
    case 'boolean':
      return scalar === 0 || scalar === 1 ? scalar === 1 : scalar;
    case 'number':
      return scalar;
    case 'array': {
      const items = isValues(value) && !('level' in value) ? Object.values(value) : value;
      return Array.isArray(items) ? items.map((item) => typedAs(schema.items as PolicySchema, item)) : items;
    }
    case 'object':
      if (!isValues(scalar)) return value;
      return Object.fromEntries(
        Object.entries(scalar).map(([name, field]) => [name, typedAs(schema.properties?.[name], field)]),
      );
    default:
      return value;
  }
}
