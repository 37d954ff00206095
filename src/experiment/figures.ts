// The figures that an experiment file adds to its report.
import { z } from 'zod';
import { selectWhere, whereSchema } from '../claims/claim.js';
import { at } from '../document/check.js';
import { label, mapping, oneOrMany, word } from '../document/fields.js';
import { knownName } from '../document/keys.js';
import { InputError } from '../errors.js';
import { designOf, type Resolved } from './claims.js';
import { settingKeys } from './keys.js';
import type { DeclaredFigure } from './types.js';

const MOST_ROWS = 6;

const role = (description: string): z.ZodOptional<z.ZodType<string>> =>
  label.optional().describe(`${description}: a grid key, or method. Chosen to suit the grid if left out.`);

export const figureSchema = mapping(
  z.strictObject({
    name: label
      .refine(
        (name) => /^[a-z\d][\w-]*$/i.test(name),
        'names files, so it may have only letters, digits, - and _.',
      )
      .describe('The name of its files.'),
    title: label.optional(),
    y: oneOrMany(label, MOST_ROWS).describe('The measure to draw, or several.'),
    summary: word(['median', 'mean']).optional(),
    scale: word(['linear', 'log', 'sqrt']).optional().describe('Of the y axis.'),
    x: role('What runs along the x axis'),
    colour: role('What the colours tell apart'),
    dash: role('What the dashes tell apart'),
    columns: role('What has a panel for each value'),
    where: whereSchema(settingKeys),
  }),
);

type FigureInput = z.output<typeof figureSchema>;

export function resolveFigures(inputs: readonly FigureInput[], experiment: Resolved): DeclaredFigure[] {
  if (inputs.length === 0) return [];
  const design = designOf(experiment);
  const names = new Set<string>();
  return inputs.map((input, i) => {
    const { name, title, summary, scale, where = {} } = input;
    at(['figures', i, 'name'], () => {
      if (names.has(name.toLowerCase())) throw new InputError(`Two figures are called "${name}".`);
      names.add(name.toLowerCase());
    });
    const y = input.y.map((typed, j) =>
      at(['figures', i, 'y', j], () => knownName(typed, design.measures, 'measure')),
    );
    const { points, methods } = selectWhere(where, design, ['figures', i, 'where']);
    const roleOfKey = new Map<string, string>();
    const [x, colour, dash, column] = (['x', 'colour', 'dash', 'columns'] as const).map((role) =>
      at(['figures', i, role], () => {
        const typed = input[role];
        if (typed === undefined) return undefined;
        const key = knownName(typed, [...design.keys, 'method'], 'key');
        // s and p say the same of a series of a given length, so they count as one.
        const shown = key === 'p' ? 's' : key;
        if (roleOfKey.has(shown))
          throw new InputError(`${role} cannot show ${key}, which ${roleOfKey.get(shown)} shows already.`);
        roleOfKey.set(shown, role);
        if (points.every(({ values }) => values[key] === null))
          throw new InputError(`No setting of this figure has a value of ${key}.`);
        return key;
      }),
    );
    return {
      name,
      title,
      y: [...new Set(y)],
      summary,
      scale,
      x,
      colour,
      dash,
      column,
      settings: points.map(({ id }) => id),
      methods,
    };
  });
}
