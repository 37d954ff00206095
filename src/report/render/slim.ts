import { theme } from './theme.js';

const groupOfLeaves = /<g([^<>]*)>((?:<(?:line|path) [^<>]*\/>|<text [^<>]*>[^<]*<\/text>){2,})<\/g>/g;
const inherited = / (?:fill|stroke|stroke-width|stroke-linejoin|font-size|text-anchor)="[^"]*"/g;

/** Moves the styles that all elements of a group share onto the group. */
function hoistStyles(group: string, own: string, leaves: string): string {
  const tags = leaves.match(/<[a-z][^<>]*>/g) ?? [''];
  const shared = (tags[0].match(inherited) ?? []).filter((style) => tags.every((tag) => tag.includes(style)));
  if (own.match(inherited)) return group;
  const bare = leaves.replace(/<[^<>]*>/g, (tag) =>
    shared.reduce((rest, style) => rest.replace(style, ''), tag),
  );
  return `<g${own}${shared.join('')}>${bare}</g>`;
}

/** Removes the groups that have no attribute, and so no effect. */
function unwrapGroups(svg: string): string {
  const isKept: boolean[] = [];
  return svg.replaceAll('<g/>', '').replace(/<g(?: [^<>]*[^/<>])?>|<\/g>/g, (tag) => {
    if (tag === '</g>') return isKept.pop() ? tag : '';
    isKept.push(tag !== '<g>');
    return tag === '<g>' ? '' : tag;
  });
}

/** Drops what a still picture does not need, and digits below a tenth of a pixel. Text is left alone. */
export function slim(svg: string): string {
  const shorten = (number: string): string => String(Number(Number(number).toFixed(1)));
  const plain = svg
    .replace(/<path class="(?:back|fore)ground" aria-hidden="true" d="(?:M0,0h0v0h0Z)?"[^>]*\/>/g, '')
    .replace(/ (?:class|role|pointer-events|aria-[a-z]+)="[^"<>]*"(?=[^<>]*>)/g, '')
    .replace(
      / (?:opacity="1"|stroke-width="1"|(?<!<linearGradient[^<>]*)[xy]2="0"|font-weight="normal"|transform="translate\(0,0\)")(?=[^<>]*>)/g,
      '',
    )
    .replace(/ (?:d|transform|[xy][12]?)="[^"<>]*"(?=[^<>]*>)/g, (text) =>
      text.replace(/\d+\.\d{2,}(?:e-\d+)?/g, shorten),
    )
    .replaceAll(` font-family="${theme.font}"`, '')
    .replace('<svg ', `<svg font-family="${theme.font}" `);
  return unwrapGroups(plain.replace(groupOfLeaves, hoistStyles));
}
