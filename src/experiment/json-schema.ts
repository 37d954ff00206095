import { z } from 'zod';
import { methods } from '../decoders/table.js';
import { isMapping, type Mapping } from '../document/keys.js';
import { optionalMeasures } from '../measures/table.js';
import { departures } from '../simulate/departures/table.js';
import { experimentSchema } from './schema.js';

/** The other form that a piece of `fields.ts` reads, beside the one that `schema` describes. */
function otherForm(also: string, schema: Mapping): unknown {
  if (also === 'formula') return { type: 'string', pattern: '^[-+]?[0-9.][0-9_.eE+*/^ -]*$' };
  if (also === 'item') return schema.items;
  return (schema.properties as Mapping)[also.replace('key ', '')];
}

/** Turns each `also` into a choice of two forms. */
function withOtherForms(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(withOtherForms);
  if (!isMapping(node)) return node;
  const mapped = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, withOtherForms(value)]));
  if (typeof mapped.also !== 'string') return mapped;
  const { also, description, default: fallback, ...schema } = mapped;
  return { description, default: fallback, anyOf: [schema, otherForm(also, schema)] };
}

/** For each built-in method, departure or measure, a rule that offers its options once `use` names it. */
function optionRules(
  table: Readonly<Record<string, { options?: z.ZodObject }>>,
  entryKeys: readonly string[],
): unknown[] {
  return Object.entries(table).flatMap(([name, { options }]) => {
    if (!options) return [];
    const { properties = {} } = z.toJSONSchema(options, { io: 'input' });
    const withFormulas = Object.entries(properties).map(([key, option]) => {
      const { description, default: fallback, ...schema } = option as Mapping;
      return [key, { description, default: fallback, anyOf: [schema, { type: 'string', pattern: '\\$' }] }];
    });
    return {
      if: { properties: { use: { const: name } } },
      then: {
        properties: Object.fromEntries(withFormulas),
        propertyNames: { enum: [...entryKeys, ...Object.keys(properties)] },
      },
    };
  });
}

const scalar: z.core.JSONSchema.JSONSchema[] = [{ type: 'number' }, { type: 'string' }, { type: 'boolean' }];

const ownKey: z.core.JSONSchema.JSONSchema = {
  description: 'A key of your own. Use its values as $name in a model, a departure or a method.',
  anyOf: [...scalar, { type: 'array', minItems: 1, items: { anyOf: scalar } }],
};

/** The JSON Schema from which editors complete and check an experiment file. */
export function experimentJsonSchema(): unknown {
  const schema = z.toJSONSchema(experimentSchema, {
    io: 'input',
    target: 'draft-7',
    override({ jsonSchema }) {
      const { properties = {} } = jsonSchema;
      const table = 'upTo' in properties ? methods : 'name' in properties ? optionalMeasures : departures;
      if ('use' in properties)
        Object.assign(jsonSchema, { allOf: optionRules(table, Object.keys(properties)) });
      if ('sigma' in properties) Object.assign(properties, { σ: properties.sigma, ν: properties.nu });
      if ('sigma' in properties && 'model' in properties) jsonSchema.additionalProperties = ownKey;
    },
  });
  return withOtherForms({ title: 'qats-lab experiment', ...schema });
}
