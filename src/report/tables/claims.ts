import { formatNumber } from '../../text/numbers.js';
import type { Estimate } from '../../statistics/intervals.js';
import type { Table } from './table.js';
import { countOf, extremeOf, type JudgedCase, type Judgement } from '../../claims/judge.js';

function showEstimate({ value, low, high }: Estimate): string {
  const isUnbounded = low === -Infinity && high === Infinity;
  return `${formatNumber(value)} (${isUnbounded ? 'no interval' : `${formatNumber(low)} to ${formatNumber(high)}`})`;
}

function ordinal(rank: number): string {
  const endings: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };
  return rank + (endings[new Intl.PluralRules('en', { type: 'ordinal' }).select(rank)] ?? 'th');
}

/** The estimate of a single case, or of the cases nearest to each limit of the bound. */
function ours(judgement: Judgement): string {
  const { cases, needed, claim } = judgement;
  const rank = cases.length > needed ? `${ordinal(cases.length - needed + 1)} ` : '';
  const sides = (['low', 'high'] as const).filter((side) => Number.isFinite(claim.bound[side]));
  const parts = sides.flatMap((side) => {
    const extreme = extremeOf(judgement, side);
    if (!extreme) return [];
    if (cases.length === 1) return showEstimate(extreme);
    return `${rank}${side}est: ${showEstimate(extreme)} at ${extreme.label}`;
  });
  return [...new Set(parts)].join('; ') || '–';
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
function evidence({ cases, needed }: Judgement): string {
  const total = cases.length;
  const [within, outside] = [countOf(cases, 'holds'), countOf(cases, 'fails')];
  const tally = `Of ${total} cases ${within} within, ${outside} outside, ${total - within - outside} open`;
  const counts = cases.flatMap(({ replicates }) => replicates || []).sort((a, b) => a - b);
  const span = [...new Set([counts[0], counts.at(-1)])].join(' to ');
  const sentences = [
    total > 1 && tally + (needed < total ? `; ${needed} needed` : ''),
    counts.length > 0 && `${span} ${span === '1' ? 'replicate' : 'replicates'}`,
    ...caveats.map(([text, applies]) => {
      const count = cases.filter(applies).length;
      return count > 0 && (total > 1 ? `${text} in ${count}` : text);
    }),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

/** One row for each claim, its verdict first. */
export function verdictTable(judgements: readonly Judgement[]): Table {
  return {
    name: 'claims',
    title: 'Claims',
    caption:
      'A claim holds if the intervals of all its cases, or of as many as it needs, lie within the bound. It fails if too ' +
      'many lie outside for that, and is otherwise undecided. Brackets give 95% intervals. Of several cases the one ' +
      'that decides is shown, and its interval allows for their number.',
    header: ['Verdict', 'Claim', 'Paper', 'Ours', 'Bound', 'Statistic', 'Evidence'],
    rows: judgements.map((judgement, i) => {
      const { statement, paper, wording } = judgement.claim;
      const statistic = wording.statistic + (wording.where && ` where ${wording.where}`);
      const cells = [paper ?? '–', ours(judgement), wording.bound, statistic, evidence(judgement)];
      return [judgement.verdict, `${i + 1}. ${statement}`, ...cells];
    }),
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
        .map(({ label, verdict, forHolding, forFailing, replicates }) => {
          const [low, high] = [
            Math.min(forHolding.low, forFailing.low),
            Math.max(forHolding.high, forFailing.high),
          ];
          const shown = verdict === 'fails' ? forFailing : { ...forFailing, low, high };
          const outcome = verdict === 'fails' ? 'outside' : 'open';
          return [
            String(i + 1),
            label,
            outcome,
            showEstimate(shown),
            claim.wording.bound,
            String(replicates),
          ];
        }),
    ),
  };
}
