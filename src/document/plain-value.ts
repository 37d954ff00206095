import { isAlias, isMap, isScalar, isSeq, type Node, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { foldKey, isMapping } from './keys.js';

/** How many values a file may hold once its aliases are written out. */
export const MAX_VALUES = 250_000;
const MAX_DEPTH = 32;

const counts = ['n', 'replicates'];

/**
 * The plain data of a YAML tree, with aliases and `<<` written out. Unlike the library's own conversion it names the
 * place of each fault, knows a key repeated in another spelling, and counts what aliases really expand to.
 * @param refuse Throws the error for a fault at an offset in the text.
 */
export function plainValue(root: unknown, refuse: (offset: number, message: string) => never): unknown {
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;

  function fail(node: unknown, message: string): never {
    return refuse((node as Node | null)?.range?.[0] ?? 0, message);
  }

  function readMap(map: YAMLMap, depth: number): unknown {
    const entries = new Map<string, [string, unknown]>();
    const merged: unknown[] = [];
    for (const { key, value } of map.items) {
      if (!isScalar(key)) return fail(key ?? map, 'A key must be a plain name.');
      const name = String(key.value).trim();
      const earlier = entries.get(foldKey(name))?.[0];
      if (earlier !== undefined) {
        fail(key, `The key "${name}" is repeated${earlier === name ? '' : ` (as "${earlier}")`}. Keep one.`);
      }
      if (counts.includes(foldKey(name))) refuseThousandsPoint(value);
      if (name === '<<') merged.push(...[read(value, depth)].flat());
      else entries.set(foldKey(name), [name, read(value, depth)]);
    }
    for (const defaults of merged) {
      if (!isMapping(defaults)) return fail(map, '"<<" takes a mapping, or a list of them.');
      for (const entry of Object.entries(defaults)) {
        if (!entries.has(foldKey(entry[0]))) entries.set(foldKey(entry[0]), entry);
      }
    }
    return Object.fromEntries(entries.values());
  }

  /** YAML reads `[10,001]` as two numbers, which nobody means. */
  function refuseGroupedDigits({ items }: YAMLSeq): void {
    items.forEach((item, i) => {
      const before = items[i - 1];
      if (!isScalar(item) || !isScalar(before) || !/^0\d+$/.test(item.source ?? '')) return;
      if (item.type !== 'PLAIN' || (item.range?.[0] ?? 0) - (before.range?.[1] ?? 0) !== 1) return;
      fail(
        item,
        `A comma splits ${before.source},${item.source} in two. Write numbers as 10001, 10_001 or 0.05.`,
      );
    });
  }

  /** YAML reads `10.000` as ten, which nobody means for a count. */
  function refuseThousandsPoint(value: unknown): void {
    for (const item of isSeq(value) ? value.items : [value]) {
      if (!isScalar(item) || !/^[1-9]\d{0,2}\.\d{3}$/.test(item.source ?? '')) continue;
      fail(
        item,
        `${item.source} has a decimal point. For thousands, write ${item.source?.replace('.', '_')}.`,
      );
    }
  }

  function readNode(node: unknown, depth: number): unknown {
    if (isMap(node)) return readMap(node, depth + 1);
    if (!isSeq(node)) return (node as Scalar | null)?.value ?? null;
    refuseGroupedDigits(node);
    return node.items.map((item) => read(item, depth + 1));
  }

  function read(node: unknown, depth: number): unknown {
    if (depth > MAX_DEPTH) fail(node, `Values are nested deeper than the limit of ${MAX_DEPTH}.`);
    const before = size;
    const alias = isAlias(node)
      ? (anchors.get(node.source) ?? fail(node, `No anchor &${node.source} ends before this alias.`))
      : undefined;
    size += alias?.size ?? 1;
    if (size > MAX_VALUES) {
      fail(node, `With its aliases written out, the file holds more than the limit of ${MAX_VALUES} values.`);
    }
    if (alias) return alias.value;
    const value = readNode(node, depth);
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, { value, size: size - before });
    return value;
  }

  return read(root, 0);
}
