import type { Subject } from './finding.js';

/** The parts of a subject, from the widest to the narrowest. */
type Part = 'setting' | 'method' | 'measure';
const scopes: readonly (readonly Part[])[] = [
  ['setting'],
  ['method'],
  ['setting', 'method'],
  ['setting', 'method', 'measure'],
];

function keyOf(subject: Subject, scope: readonly Part[]): string {
  // A method that has accuracy but lost its counts lacks a measure; it is not missing as a whole.
  return JSON.stringify([scope.includes('measure') && subject.aspect, ...scope.map((part) => subject[part])]);
}

/** What `these` have and `others` lack, each at its widest: a missing method is named once, not once a setting. */
export function absentFrom(others: readonly Subject[], these: readonly Subject[]): Subject[] {
  const known = scopes.map((scope) => new Set(others.map((other) => keyOf(other, scope))));
  const absent = new Map<string, Subject>();
  for (const subject of these) {
    const widest = scopes.findIndex((scope, i) => !known[i].has(keyOf(subject, scope)));
    if (widest < 0) continue;
    const key = `${widest}${keyOf(subject, scopes[widest])}`;
    const parts = Object.fromEntries(scopes[widest].map((part) => [part, subject[part]]));
    if (!absent.has(key)) absent.set(key, { aspect: subject.aspect, ...parts });
  }
  return [...absent.values()];
}
