// What a method is told in place of the true model.
import { z } from 'zod';
import { check } from '../document/check.js';
import { asScalar, numeric } from '../document/fields.js';
import { type Mapping, matchKey, type Place, respellKeys } from '../document/keys.js';
import type { Emission } from '../hmm/emission.js';
import { familiesWhere } from '../hmm/emissions/index.js';
import { type Family, perState, traitsOf } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { createModel, type Hmm, type ModelSpec } from '../hmm/model.js';
import { paperModel } from '../hmm/paper-model.js';
import {
  chooseEmission,
  emissionIdentity,
  familyOf,
  fillInEmission,
  fillInParameters,
  knownFamily,
  readParameters,
  withNumbers,
} from './emissions.js';
import { fillIn, fillInStates, keysUsed, type Scope, withState, withValues } from './formulas.js';
import { describeSetting } from './keys.js';
import { assumeKeys, type MethodInput } from './schema.js';
import { transitionFor } from './transitions.js';
import type { EmissionChoice, EmissionSpec, MethodEntry, Setting } from './types.js';

/** A method's `assume` in one setting. */
export type Assumption = Pick<MethodEntry, 'assume' | 'chain' | 'fitted'>;

type Written = MethodInput['assume'];

const scalarsSchema = z.object({
  p: numeric(z.number().min(0).max(1)).optional(),
  fitted: z.preprocess(asScalar, z.boolean()).default(false),
});

/** Refuses a family that cannot explain the kind of values that `truth` draws. Of a plug-in's, nothing is known. */
function checkSupport(name: string, { support }: Family, truth: EmissionSpec): void {
  if (!support || truth.plugin) return;
  const drawn = knownFamily(truth).support;
  if (drawn && drawn.least >= support.least && (drawn.whole || !support.whole)) return;
  throw new ModelError(`${name} explains only ${support.name}, and these data are ${truth.name}.`, []);
}

/**
 * The parameters with which a method decodes data from `truth`: those that its `assume` fixes, else the true ones of
 * the same name, and else the true centre or spread. So a t's scale serves as a normal's sd, and the reverse.
 */
function assumedParameters(
  assume: EmissionSpec,
  family: Family,
  truth: EmissionSpec,
  states: number,
): Mapping {
  checkSupport(assume.name, family, truth);
  const traits = traitsOf(knownFamily(truth), truth.parameters);
  const given = { ...truth.parameters, ...assume.parameters };
  const known = Object.entries(family.roles)
    .map(([key, { is }]) => [key, key in given ? given[key] : is && traits[is]])
    .filter(([, value]) => value !== undefined);
  const parameters = perState(family, Object.fromEntries(known), states);
  const missing = family.parameters.filter((key) => !(key in parameters));
  // A plug-in's parameters may be optional: its own `create` decides.
  if (missing.length > 0 && !assume.plugin) {
    const example = `assume: { emission: ${assume.name}, ${missing.map((key) => `${key}: …`).join(', ')} }`;
    throw new ModelError(
      `${truth.name} data give no ${missing.join(' or ')} for ${assume.name}. Write ${example}.`,
      [],
    );
  }
  const most = knownFamily(truth).support?.most?.(truth.parameters) ?? -Infinity;
  if ((family.support?.most?.(parameters) ?? Infinity) < most) {
    const [key] = family.parameters;
    throw new ModelError(`${key} must cover all ${most} symbols.`, [key]);
  }
  return parameters;
}

/** The emission with which a method decodes a setting's data: that of its `assume`, or else the true one. */
export async function assumedEmission(
  { m, model }: Pick<Setting, 'm' | 'p' | 'model'>,
  assume: EmissionSpec | null,
): Promise<Emission> {
  const family = await familyOf(assume ?? model.emission);
  return family.create(
    assume ? assumedParameters(assume, family, model.emission, m) : model.emission.parameters,
    m,
  );
}

/**
 * The model that a method decodes with, before ν disturbs its transitions: the true one, but for what it assumes.
 * Not for a method that is fitted.
 */
export async function assumedModel(
  setting: Pick<Setting, 'm' | 'p' | 'model'>,
  { assume, chain }: Assumption,
): Promise<Hmm> {
  const { m, p, model } = setting;
  const emission = await assumedEmission(setting, assume);
  const transition =
    chain?.transition ?? model.transition ?? paperModel({ m, p: p ?? 0, sigma: 1 }).transition;
  const spec = { initial: chain?.initial ?? model.initial, transition };
  const assumed = createModel(spec, { parameters: [], create: () => emission });
  if (assumed.states === m) return assumed;
  throw new ModelError(`transition has ${assumed.states} states, and the data have ${m}.`, ['transition']);
}

/** The model that a setting's data are drawn from. */
export function generatingModel(setting: Pick<Setting, 'm' | 'p' | 'model'>): Promise<Hmm> {
  return assumedModel(setting, { assume: null });
}

function checkFittable(choice: EmissionChoice, family: Family, truth: EmissionSpec, fixed: string[]): void {
  if (fixed.length > 0)
    throw new ModelError(`a fit estimates everything, so it takes no ${fixed[0]}.`, [fixed[0]]);
  if (!family.estimator) {
    const others = familiesWhere(({ estimator }) => estimator);
    const advice = `Name a family that can, as in assume: { emission: ${others[0]}, fitted: true }.`;
    throw new ModelError(`${choice.name} emissions cannot be fitted. ${advice}`, []);
  }
  checkSupport(choice.name, family, truth);
}

function chainAt({ p, initial, transition }: Mapping, { n, m }: Setting, scope: Scope): Assumption['chain'] {
  if (p !== undefined && transition !== undefined)
    throw new ModelError('give p or transition, not both.', ['p']);
  const matrix =
    typeof p === 'number'
      ? paperModel({ m, p, sigma: 1 }).transition
      : transitionFor(fillIn(withNumbers(transition), scope, ['transition']), n);
  const start = fillInStates(withNumbers(initial), scope, m, ['initial']) as ModelSpec['initial'];
  return matrix === undefined && start === undefined ? undefined : { initial: start, transition: matrix };
}

async function readAssumption(
  given: Mapping,
  choice: EmissionChoice,
  setting: Setting,
  scope: Scope,
): Promise<Assumption & { assume: EmissionSpec }> {
  const family = await familyOf(choice);
  // A plug-in family may have a parameter named like one of our keys, and keeps it.
  const keys = assumeKeys.filter((key) => !matchKey(key, family.parameters));
  const entries = Object.entries(respellKeys(given, keys));
  const ours = Object.fromEntries(entries.filter(([key]) => keys.includes(key)));
  const theirs = Object.fromEntries(entries.filter(([key]) => !keys.includes(key)));
  const { p, fitted } = check(scalarsSchema, fillIn({ p: ours.p, fitted: ours.fitted }, scope), 'assume');
  const written = { ...choice, parameters: await readParameters(theirs, choice, keys) };
  const assume = { ...choice, parameters: fillInParameters(written, scope, setting.m) };
  if (fitted) {
    const fixed = entries.map(([key]) => key).filter((key) => key !== 'fitted');
    checkFittable(choice, family, setting.model.emission, fixed);
    return { assume, fitted };
  }
  const chain = chainAt({ ...ours, p }, setting, scope);
  await assumedModel(setting, { assume, chain });
  return chain ? { assume, chain } : { assume };
}

/** The function that checks a method's `assume` in one setting, with plug-ins relative to `folder`. */
export function assumptionReader(
  { name, assume: written }: { name: string; assume?: Written },
  folder: string,
): (setting: Setting, scope: Scope) => Promise<Assumption> {
  const choices = new Map<string, EmissionChoice>();
  async function choose(typed: string): Promise<EmissionChoice> {
    const choice = choices.get(typed) ?? (await chooseEmission(typed, folder, ['emission'], ['fitted']));
    choices.set(typed, choice);
    return choice;
  }

  return async (setting, scope) => {
    if (written === undefined) return { assume: null };
    const { emission, ...given } = written;
    let subject = '';
    try {
      const typed = fillInEmission(emission, scope);
      const isFitted = typed !== undefined && matchKey(typed, ['fitted']) !== undefined;
      const { name: family, plugin } =
        typed === undefined || isFitted ? setting.model.emission : await choose(typed);
      subject = `${name} cannot assume ${typed ?? 'this'} at ${describeSetting(setting)}: `;
      return await readAssumption(
        isFitted ? { ...given, fitted: true } : given,
        { name: family, plugin },
        setting,
        scope,
      );
    } catch (thrown) {
      const error = subject ? thrown : withValues(thrown, written, scope);
      throw error instanceof ModelError
        ? new ModelError(subject + error.message, ['assume', ...error.path])
        : error;
    }
  };
}

/** The grid keys that an `assume` refers to. A family's plug-in may take text, so only a built-in family's is checked. */
export function keysAssumed(written: Written, scope: Scope, place: Place): string[] {
  return keysUsed(written, withState({ ...scope, forPlugin: /[.\\/]/.test(written?.emission ?? '') }), place);
}

/** Whether an `assume` is the same in every setting: none, or a named family with fixed parameters. */
export function isPlain(written: Written, { chain, fitted }: Assumption): boolean {
  return (
    written === undefined ||
    (!!written.emission && !chain && !fitted && !JSON.stringify(written).includes('$'))
  );
}

/** What stands for an `assume` in its method's id. `found` is what it came to in each setting. */
export function assumptionIdentity(written: Written, found: readonly Assumption[]): unknown {
  const [first] = found;
  if (isPlain(written, first)) return first.assume && emissionIdentity(first.assume);
  // The code of a family that generates is in the settings' ids already.
  const isNamed = written?.emission !== undefined && !matchKey(written.emission, ['fitted']);
  const code = new Set(isNamed ? found.flatMap(({ assume }) => assume?.plugin?.hash ?? []) : []);
  return { written: withNumbers(written), code: [...code].sort() };
}
