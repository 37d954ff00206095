// The verdicts on the claims, in words and as tables.
import { countOf, extremeOf, type JudgedCase, type Judgement, replicatesToSettle } from '../claims/judge.js';
import type { Estimate } from '../statistics/intervals.js';
import { jointLevel } from '../statistics/mean-interval.js';
import { formatCount } from '../text/numbers.js';
import { listInWords, type Notation, plain, print, rangeInWords } from './labels.js';
import type { Study } from './study.js';
import type { Table } from './tables/table.js';

/** A claim as a page shows it: one line, and what opens on demand. */
export interface ClaimLine {
  readonly heading: string | undefined;
  readonly verdict: Judgement['verdict'];
  /** With its number. */
  readonly statement: string;
  readonly paper: string | null;
  readonly ours: string;
  readonly details: Readonly<Record<string, string>>;
  /** Its cases, those against it first. Undefined if it has only one. */
  readonly cases: Table | undefined;
}

export const verdictKey =
  'A claim holds if its confidence intervals (in brackets, 95% or more) lie within its bound, and fails if they lie outside. Otherwise it is undecided.';

/** A claim that needs more than this many times its replicates counts as lying on its bound. */
const MOST_GROWTH = 500;
const MOST_CASES_SHOWN = 12;

function showEstimate({ value, low, high }: Estimate, { number }: Notation): string {
  if (Number.isNaN(value)) return '–';
  const [hasLow, hasHigh] = [low > -Infinity, high < Infinity];
  if (hasLow && hasHigh) return `${number(value)} (${number(low)} to ${number(high)})`;
  return `${number(value)} (${hasLow ? `at least ${number(low)}` : hasHigh ? `at most ${number(high)}` : 'no interval'})`;
}

/** The interval that decided a case. An open case has the wider of its two. */
function decidingInterval({ verdict, forHolding, forFailing }: JudgedCase): Estimate {
  if (verdict !== 'undecided') return verdict === 'holds' ? forHolding : forFailing;
  return {
    value: forHolding.value,
    low: Math.min(forHolding.low, forFailing.low),
    high: Math.max(forHolding.high, forFailing.high),
  };
}

/** What was measured: one case or two, the cases nearest to the limits, or how many lie within where some may not. */
function measured(judgement: Judgement, notation: Notation): string {
  const { cases, needed, claim, verdict } = judgement;
  const sides = (['low', 'high'] as const).filter(
    (side) => verdict === 'finding' || Number.isFinite(claim.bound[side]),
  );
  const extremes = sides.flatMap((side) => extremeOf({ ...judgement, needed: cases.length }, side) ?? []);
  if (extremes.length === 0)
    return cases.some(({ isUndefined }) => isUndefined) ? 'undefined, as 0/0 is' : 'no results';
  if (cases.length <= 2)
    return listInWords(cases.map((one) => showEstimate(decidingInterval(one), notation)));
  if (needed < cases.length) {
    const [within, open] = [countOf(cases, 'holds'), countOf(cases, 'undecided')];
    const values = cases.map(({ forHolding }) => forHolding.value);
    const count = `${within} of ${cases.length} cases ${within === 1 ? 'lies' : 'lie'} within the bound${open > 0 ? `, ${open} may` : ''}`;
    return `${rangeInWords(values, notation.number)}; ${count} (${needed} must)`;
  }
  const [first, second] = extremes.map((extreme) => showEstimate(extreme, notation));
  if (first === second) return `${first} in all ${cases.length} cases`;
  if (second) return `from ${first} to ${second} over ${cases.length} cases`;
  return `${first} in the ${sides[0]}est of ${cases.length} cases`;
}

/** Whether we measured more or less than a failed claim says. */
function direction({ cases, claim }: Judgement, study: Study): string {
  const better = claim.measure === undefined ? undefined : study.measure(claim.measure).better;
  const parts = (['less', 'more'] as const).flatMap((way) => {
    const count = cases.filter(
      ({ verdict, side }) => verdict === 'fails' && side === (way === 'less' ? -1 : 1),
    ).length;
    const worth = better ? ` (${better === way ? 'better' : 'worse'})` : '';
    const share = count < cases.length ? ` in ${count}` : (['', ' in both'][count - 1] ?? ' in all');
    return count > 0 ? `${way}${worth} than claimed${share}` : [];
  });
  return listInWords(parts);
}

function outlook(judgement: Judgement): string {
  const wanted = replicatesToSettle(judgement);
  const { cases } = judgement;
  if (!wanted) return '';
  if ('atLeast' in wanted) return `an interval needs ${wanted.atLeast} replicates`;
  const done = cases.reduce((most, { replicates }) => Math.max(most, replicates), 0);
  if (wanted.about > MOST_GROWTH * done)
    return `${cases.length > 1 ? 'an' : 'the'} estimate lies on the bound`;
  const unit = 10 ** Math.floor(Math.log10(wanted.about));
  return `about ${formatCount((Math.floor(wanted.about / unit) + 1) * unit)} replicates would settle it`;
}

function ours(judgement: Judgement, study: Study, notation: Notation): string {
  const { verdict, cases } = judgement;
  const lacking = cases.filter(({ forHolding }) => Number.isNaN(forHolding.value)).length;
  const gap = lacking > 0 && lacking < cases.length ? `no value in ${formatCount(lacking, 'case')}` : '';
  const remark =
    verdict === 'fails' ? direction(judgement, study) : verdict === 'undecided' ? outlook(judgement) : '';
  return [measured(judgement, notation), remark, gap].filter(Boolean).join('; ');
}

function isTooFew({ replicates, isUndefined, forHolding, verdict }: JudgedCase): boolean {
  const isBounded = Number.isFinite(forHolding.low) && Number.isFinite(forHolding.high);
  return verdict === 'undecided' && replicates > 0 && !isUndefined && !isBounded;
}

const caveats: readonly (readonly [string, (one: JudgedCase) => boolean])[] = [
  ['No results', ({ replicates, hasOtherMachines }) => replicates === 0 && !hasOtherMachines],
  ['Too few replicates for an interval', isTooFew],
  ['The statistic is undefined (as 0/0 is)', ({ isUndefined }) => isUndefined],
  ['Failed replicates left out', ({ hasFailures }) => hasFailures],
  ['Times from other machines left out', ({ hasOtherMachines }) => hasOtherMachines],
];

/** How the cases came out, on how many replicates, and what weakens them. */
function evidence({ cases, needed, verdict }: Judgement): string {
  const total = cases.length;
  const [within, outside] = [countOf(cases, 'holds'), countOf(cases, 'fails')];
  const tally = `Of ${total} cases ${within} within, ${outside} outside, ${total - within - outside} open`;
  const counts = cases.flatMap(({ replicates }) => replicates || []);
  const span = rangeInWords(counts, String);
  const sentences = [
    total > 1 && verdict !== 'finding' && tally + (needed < total ? `; ${needed} needed` : ''),
    counts.length > 0 && `${span} ${span === '1' ? 'replicate' : 'replicates'}`,
    ...caveats.map(([text, applies]) => {
      const count = cases.filter(applies).length;
      return count > 0 && (total > 1 ? `${text} in ${count}` : text);
    }),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

function statisticOf({ claim: { wording } }: Judgement): string {
  return wording.statistic + (wording.where && ` where ${wording.where}`);
}

function caseCells(one: JudgedCase, notation: Notation): string[] {
  const outcome = { holds: 'within', fails: 'outside', undecided: 'open' }[one.verdict];
  return [one.label, outcome, showEstimate(decidingInterval(one), notation)];
}

/** The cases that say most: those outside the bound, then the open ones, and among each the extremes. */
function casesTable({ cases, verdict, claim }: Judgement): Table {
  const rising = cases.toSorted((a, b) => a.forHolding.value - b.forHolding.value || 0);
  const last = rising.length - 1;
  const [hasLow, hasHigh] = [claim.bound.low > -Infinity, claim.bound.high < Infinity];
  const fromEnd = (i: number): number => (hasLow === hasHigh ? Math.min(i, last - i) : hasLow ? i : last - i);
  const rank = (i: number): number =>
    ['fails', 'undecided', 'holds'].indexOf(rising[i].verdict) * rising.length + fromEnd(i);
  const shown = [...rising.keys()].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_CASES_SHOWN);
  if (hasLow === hasHigh) shown.sort((a, b) => a - b);
  const keep = (cells: string[]): string[] => (verdict === 'finding' ? cells.toSpliced(1, 1) : cells);
  return {
    name: 'cases',
    title: 'Cases',
    caption: shown.length < cases.length ? `The ${shown.length} most extreme of ${cases.length} cases.` : '',
    header: keep(['Case', 'Outcome', 'Ours']),
    rows: shown.map((i) => keep(caseCells(rising[i], print))),
  };
}

export function claimLines(judgements: readonly Judgement[], study: Study): ClaimLine[] {
  return judgements.map((judgement, i) => {
    const { claim, verdict, cases, needed } = judgement;
    const [forHolding, forFailing] = [cases.length - needed + 1, needed].map(
      (count) => `${print.number(100 * jointLevel(count), 5)}%`,
    );
    const levels = `A case counts as within by its ${forHolding} interval, and as outside by its ${forFailing} interval.`;
    return {
      heading: claim.heading,
      verdict,
      statement: `${i + 1}. ${claim.statement}`,
      paper: claim.paper,
      ours: ours(judgement, study, print),
      details: {
        Statistic: statisticOf(judgement),
        ...(verdict !== 'finding' && { Bound: claim.wording.bound }),
        Evidence: evidence(judgement),
        ...(verdict !== 'finding' && cases.length > 1 && { Levels: levels }),
      },
      cases: cases.length > 1 ? casesTable(judgement) : undefined,
    };
  });
}

/** Such as `12 hold, 1 fails, 0 undecided`, and how many findings have no verdict. */
export function tallyVerdicts(claims: readonly ClaimLine[]): string {
  const [holds, fails, undecided, findings] = ['holds', 'fails', 'undecided', 'finding'].map(
    (verdict) => claims.filter((claim) => claim.verdict === verdict).length,
  );
  const tally = `${holds} hold${holds === 1 ? 's' : ''}, ${fails} fail${fails === 1 ? 's' : ''}, ${undecided} undecided`;
  return findings > 0 ? `${tally}, and ${formatCount(findings, 'finding')} without a verdict` : tally;
}

/** One row for each claim, its verdict first. */
export function verdictTable(judgements: readonly Judgement[], study: Study): Table {
  const about = { name: 'claims', title: 'Claims', caption: verdictKey };
  const header = ['Verdict', 'Claim', 'Paper', 'Ours', 'Bound', 'Statistic', 'Evidence'];
  const rowOf = (judgement: Judgement, i: number, notation: Notation): string[] => {
    const { statement, paper, wording } = judgement.claim;
    const cells = [
      paper ?? '–',
      ours(judgement, study, notation),
      wording.bound,
      statisticOf(judgement),
      evidence(judgement),
    ];
    return [judgement.verdict, `${i + 1}. ${statement}`, ...cells];
  };
  const hasPaper = judgements.some(({ claim }) => claim.paper !== null);
  const forPrint = (cells: readonly string[]): string[] =>
    cells.slice(0, 5).filter((_, i) => hasPaper || i !== 2);
  return {
    ...about,
    header,
    rows: judgements.map((judgement, i) => rowOf(judgement, i, plain)),
    printed: {
      ...about,
      caption: `${verdictKey} The statistics that the bounds refer to are in claims.csv.`,
      header: forPrint(header),
      rows: judgements.flatMap((judgement, i) => [
        ...(judgement.claim.heading ? [[judgement.claim.heading]] : []),
        forPrint(rowOf(judgement, i, print)),
      ]),
    },
  };
}

/** The cases that stand against a claim or leave it open. Those without results would only fill the page. */
export function exceptionTable(judgements: readonly Judgement[]): Table {
  return {
    name: 'claim-exceptions',
    title: 'Cases that contradict a claim or leave it open',
    caption:
      'The intervals are wider than 95%, to allow for the number of cases in their claim. ' +
      'Cases with too few replicates for an interval are not listed.',
    header: ['Claim', 'Case', 'Outcome', 'Ours', 'Bound', 'Replicates'],
    rows: judgements.flatMap(({ claim, cases }, i) =>
      cases
        .filter((one) => one.verdict !== 'holds' && one.replicates > 0 && !isTooFew(one) && cases.length > 1)
        .map((one) => [String(i + 1), ...caseCells(one, plain), claim.wording.bound, String(one.replicates)]),
    ),
  };
}
