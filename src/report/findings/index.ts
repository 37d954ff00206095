// The first screen of a report: what was compared and what was found, in sentences made from the results.
import { namingValues } from '../../experiment/keys.js';
import type { Setting } from '../../experiment/types.js';
import { FIT_TIME, TOTAL_TIME } from '../../measures/table.js';
import { formatCount, formatDuration, roundTo } from '../../text/numbers.js';
import { labelSetting, listInWords, print, symbolOf, rangeInWords } from '../labels.js';
import type { Study } from '../study.js';
import { groupBy, keysBeside, scenarioName, scenariosOf, type Sweep, valuesOfKey } from '../sweeps.js';
import type { Table } from '../tables/table.js';
import { regionOf } from './region.js';
import { FAR_MORE, type Standing, standingsOf } from './standings.js';

export interface Findings {
  /** Each under a word or two that says what it is about. */
  readonly sentences: readonly (readonly [topic: string, text: string])[];
  /** Where a study has several scenarios, the same for each. */
  readonly byScenario: Table | undefined;
  /** How sure the sentences are; empty if they compare nothing. */
  readonly key: string;
}

/** A sentence names no more groups of leaders than this. */
const MOST_GROUPS = 3;

const names = (methods: readonly string[]): string => listInWords(methods.map(print.method));
const settingsIn = (standings: readonly Standing[]): Setting[] => standings.map(({ setting }) => setting);
const percent = (share: number): string => `${print.number(100 * share, 2)}%`;

/** The keys that vary, as in `n from 10³ + 1 to 10⁶ + 1`. */
function describeSweep({ settings, axis }: Sweep): string[] {
  return [...(axis ? [axis] : []), ...keysBeside(settings, axis)].flatMap((key) => {
    const values = valuesOfKey(settings, key).filter((value) => value !== null);
    // A p that follows from n and s can have endless digits.
    const texts = values.map((value) =>
      key === 'p' && value !== roundTo(Number(value), 6)
        ? print.number(Number(value))
        : print.value(value, key),
    );
    if (values.length < 2) return [];
    const isRange = values.length > 2 && values.every((value) => typeof value === 'number');
    return `${symbolOf(key)} ${isRange ? `from ${texts[0]} to ${texts.at(-1)}` : `= ${texts.join(' or ')}`}`;
  });
}

/** In which of `all` settings something is so, as in `in 12 of 30 settings (where p ≤ 10⁻⁴)`, or only `in 12`. */
function where(chosen: readonly Setting[], all: readonly Setting[], isFirst: boolean): string {
  if (chosen.length === all.length) return all.length === 1 ? '' : ` in all ${all.length} settings`;
  const count = ` in ${chosen.length}${isFirst ? ` of ${all.length} settings` : ''}`;
  const [own, scenarios] = [chosen, all].map((settings) => [...new Set(settings.map(scenarioName))]);
  // The table of scenarios has the rest.
  if (scenarios.length > 1)
    return 2 * own.length <= scenarios.length ? `${count} (${own.join('; ')})` : count;
  const region = regionOf(chosen, all);
  if (!region) return count;
  const links = { exactly: 'those with', some: 'including all with', more: 'all of which have' };
  return `${count} (${chosen.length > 1 ? links[region.covers] : 'with'} ${region.text})`;
}

/** The standings that have leaders, by who they are, the most frequent first. */
function byLeaders(standings: readonly Standing[]): Standing[][] {
  const led = standings.filter(({ leaders }) => leaders.length > 0);
  return (
    groupBy(led, ({ leaders }) => JSON.stringify(leaders))
      // A tie in a few settings is only where the lead changes hands.
      .filter((own) => own[0].leaders.length === 1 || 4 * own.length > standings.length)
      .sort((a, b) => b.length - a.length)
  );
}

/**
 * Who leads where.
 * @param best What a leader is, such as `the fastest`.
 * @param remark Follows the place where a single method leads.
 */
function describeLeaders(
  standings: readonly Standing[],
  best: string,
  remark: (own: Standing[]) => string = () => '',
): string {
  const all = settingsIn(standings);
  const groups = byLeaders(standings);
  if (groups.length === 0) return `These replicates show no method to be clearly ${best}.`;
  const sentences = groups.slice(0, MOST_GROUPS).map((own, i) => {
    const { leaders } = own[0];
    const place = where(settingsIn(own), all, i === 0);
    if (leaders.length > 1) return `${names(leaders)} share the lead${place}.`;
    return `${names(leaders)} ${i === 0 ? `is ${best}` : 'leads'}${place}${remark(own)}.`;
  });
  const unnamed = groups.slice(MOST_GROUPS).flat().length;
  const open = all.length - groups.flat().length;
  return [
    ...sentences,
    unnamed > 0 && `Others lead in ${unnamed}.`,
    open > 0 && `In ${open} no single method is clearly ahead.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function describeSpeed(study: Study, standings: readonly Standing[], measure: string): string {
  return describeLeaders(standings, 'the fastest', (own) => {
    const leads = own.map(
      ({ setting, ranked }) =>
        study.summary(setting, ranked[1], { measure, contrast: 'ratio', against: ranked[0] }).q50.value,
    );
    const most = leads.reduce((a, b) => Math.max(a, b));
    return `, by a factor of ${own.length > 1 ? 'up to ' : ''}${print.number(most, most < 1.1 ? 3 : 2)}`;
  });
}

/** Each method that errs far more somewhere, with the standings in which it does, the most frequent first. */
function byLaggard(study: Study, standings: readonly Standing[]): { methods: string[]; own: Standing[] }[] {
  const each = study.methods.map((method) => ({
    method,
    own: standings.filter(({ laggards }) => laggards.includes(method)),
  }));
  return groupBy(
    each.filter(({ own }) => own.length > 0),
    ({ own }) => String(own.map(({ setting }) => setting.id)),
  )
    .map((alike) => ({ methods: alike.map(({ method }) => method), own: alike[0].own }))
    .sort((a, b) => b.own.length - a.own.length);
}

/** The setting in which the means of two methods lay furthest apart; nothing if they never differed. */
function describeWidestGap(study: Study, standings: readonly Standing[], measure: string): string[] {
  const gaps = standings.map(({ setting, ranked }) => {
    const ends = [ranked[ranked.length - 1], ranked[0]];
    const [worst, best] = ends.map((method) => study.summary(setting, method, { measure }).mean);
    return { setting, ends: ends.map(print.method), worst, best, width: Math.abs(worst - best) || 0 };
  });
  const { setting, ends, worst, best, width } = gaps.reduce((a, b) => (b.width > a.width ? b : a));
  if (width === 0) return [];
  const all = settingsIn(standings);
  const scenario = all.filter((one) => one.scenario === setting.scenario);
  const keys = namingValues(setting).map(([key]) => key);
  const label = labelSetting(
    setting,
    keys.filter((key) => valuesOfKey(key === 'scenario' ? all : scenario, key).length > 1),
  );
  const gap =
    measure === 'd0'
      ? `${ends[0]} misclassified ${percent(worst)} of the positions and ${ends[1]} ${percent(best)}`
      : `${ends[0]} scored ${print.number(worst, 2)} and ${ends[1]} ${print.number(best, 2)}`;
  return [all.length > 1 ? `At the widest gap seen${label && ` (${label})`}, ${gap}.` : `On average ${gap}.`];
}

/** Who errs far more than the best, and where. */
function describeLaggards(study: Study, standings: readonly Standing[]): string {
  const all = settingsIn(standings);
  const groups = byLaggard(study, standings);
  const sentences = groups.slice(0, MOST_GROUPS).map(({ methods, own }, i) => {
    const verb = i === 0 ? ['errs far more than the best', 'err far more than the best'] : ['does', 'do'];
    return `${names(methods)} ${verb[Number(methods.length > 1)]}${where(settingsIn(own), all, i === 0)}.`;
  });
  const rest = groups.slice(MOST_GROUPS).flatMap(({ methods }) => methods);
  if (rest.length > 0) sentences.push(`So ${rest.length > 1 ? 'do' : 'does'} ${names(rest)} in some.`);
  const safe = study.methods.filter(
    (method) =>
      standings.some(({ ranked }) => ranked.includes(method)) &&
      !groups.some(({ methods }) => methods.includes(method)),
  );
  if (groups.length > 0 && safe.length > 0)
    sentences.push(`${names(safe)} never clearly ${safe.length > 1 ? 'do' : 'does'}.`);
  return (
    [...sentences, ...describeWidestGap(study, standings, 'd0')].join(' ') ||
    'All methods have the same mean error.'
  );
}

/** Who is named where, within one scenario and in few words. */
function cell(
  groups: readonly { methods: readonly string[]; own: readonly Standing[] }[],
  all: readonly Setting[],
  otherwise: string,
): string {
  const parts = groups.map(({ methods, own }) => {
    if (own.length === all.length) return names(methods);
    const region = regionOf(settingsIn(own), all);
    if (region?.covers === 'exactly') return `${names(methods)} for ${region.text}`;
    return `${names(methods)} in ${own.length} of ${all.length} settings`;
  });
  return parts.join('; ') || otherwise;
}

function scenarioTable(
  study: Study,
  scenarios: readonly Sweep[],
  times: readonly Standing[],
  errors: readonly Standing[],
): Table {
  return {
    name: 'findings',
    title: 'Findings by scenario',
    caption: '',
    header: ['Scenario', 'Fastest to decode', 'Most accurate', 'Errs far more than the best'],
    rows: scenarios.map((sweep) => {
      const [timed, erred] = [times, errors].map((standings) =>
        standings.filter(({ setting }) => setting.scenario === sweep.settings[0].scenario),
      );
      const leaders = (standings: readonly Standing[]): string =>
        cell(
          byLeaders(standings).map((own) => ({ methods: own[0].leaders, own })),
          settingsIn(standings),
          'no clear leader',
        );
      const name = [scenarioName(sweep.settings[0]), describeSweep(sweep).slice(0, 1).join()]
        .filter(Boolean)
        .join(': ');
      return erred.length === 0
        ? [name, '–', '–', '–']
        : [
            name,
            leaders(timed),
            leaders(erred),
            cell(byLaggard(study, erred), settingsIn(erred), 'none clearly'),
          ];
    }),
  };
}

export function findingsOf(study: Study): Findings {
  const { settings, measures } = study.experiment;
  const scenarios = scenariosOf(settings);
  const isSingle = scenarios.length === 1;
  const [times, totals, errors] = ['seconds', TOTAL_TIME, 'd0'].map((measure) => standingsOf(study, measure));
  const medians = (measure: string, methods = study.methods): number[] =>
    settings
      .flatMap((setting) => methods.map((method) => study.summary(setting, method, { measure }).q50.value))
      .filter((value) => !Number.isNaN(value));

  const swept = isSingle ? listInWords(describeSweep(scenarios[0])) : '';
  const place =
    formatCount(settings.length, 'setting') +
    (isSingle ? swept && `, with ${swept}` : ` of ${scenarios.length} scenarios`);
  const isUneven = settings.some(({ methods }) => methods.length < study.methods.length);
  const sentences: [string, string][] = [
    [
      'Study',
      `${names(study.methods)} decoded simulated series in ${place}.${isUneven ? ' Not every method ran in every setting.' : ''}`,
    ],
  ];
  if (errors.length > 0) {
    sentences.push(
      ['Decoding', describeSpeed(study, times, 'seconds')],
      ['With preparation', describeSpeed(study, totals, TOTAL_TIME)],
      ['Accuracy', describeLeaders(errors, 'the most accurate')],
      ['Large errors', describeLaggards(study, errors)],
    );
    // The first screen has room for one score.
    const score = measures.map(({ name }) => study.measure(name)).find(({ better }) => better === 'more');
    const scored = score ? standingsOf(study, score.name) : [];
    if (score && scored.length > 0)
      sentences.push([
        score.title,
        [describeLeaders(scored, 'the best'), ...describeWidestGap(study, scored, score.name)].join(' '),
      ]);
  } else if (medians('d0').length > 0) {
    sentences.push([
      'Result',
      `In the median, decoding took ${rangeInWords(medians('seconds'), formatDuration)} and misclassified ${rangeInWords(medians('d0'), percent)} of the positions.`,
    ]);
  }
  const fits = medians(FIT_TIME, study.fittedMethods);
  if (fits.length > 0)
    sentences.push([
      'Fitting',
      `Fitting a model took ${rangeInWords(fits, formatDuration)} in the median. The times above leave that out.`,
    ]);

  const key =
    "Preparation makes a method's input from the observations, a factor is the lead over the runner-up, and d₀ is the " +
    'share of misclassified positions. A method is named only where paired intervals set it apart, at 95% confidence for all settings at once: by median ' +
    `time, or by mean error on 30 replicates or more. "Far more" is a mean d₀ above ${FAR_MORE.factor} times the best plus ${FAR_MORE.margin}.`;
  return {
    sentences,
    byScenario: !isSingle && errors.length > 0 ? scenarioTable(study, scenarios, times, errors) : undefined,
    key: errors.length > 0 ? key : '',
  };
}
