// The kernels' sources carry three marks, which the build expands before AssemblyScript sees them. They are comments
// so that the sources stay TypeScript for the linter and the formatter, whose layout the patterns here rely on.
//
// `@inline`, before a function, is AssemblyScript's decorator.
// `@unroll`, before `for (let i = 0; i < count; i++) {`, writes the first turns out, with i a constant in each.
// `@specialise kind 0-2`, before a function, makes a copy for each of these values of a parameter, in which it is a
//     constant, and a function that picks one. Several parameters are separated by commas.

/** Beyond this many turns, an unrolled loop goes on as a loop. */
const UNROLLED = 10;

const LOOP = /^( *)\/\/ @unroll\n\1for \(let (\w+) = 0; \2 < (\w+); \2\+\+\) \{$([^]*?)^\1\}$/gm;
const FUNCTION = /^\/\/ @specialise (.+)\n((?:export )?)function (\w+)\(([^)]*)\): (\w+) \{$([^]*?)^\}$/gm;

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

function unroll(_loop, _indent, i, count, body) {
  const turn = (value) => `if (${value} < ${count}) { { const ${i} = ${value}; ${body} }`;
  // What the body asks about the first turns is settled in the later ones.
  const later = body.replace(new RegExp(`\\b${i} (===|>) \\d\\b`, 'g'), (_, test) => String(test === '>'));
  const rest = `if (${UNROLLED} < ${count}) for (let ${i} = ${UNROLLED}; ${i} < ${count}; ${i}++) { ${later} }`;
  return (
    range(0, UNROLLED - 1)
      .map(turn)
      .join('') +
    rest +
    '}'.repeat(UNROLLED)
  );
}

function specialise(_function, wanted, exported, name, parameters, result, body) {
  const copies = [];
  /** The statement that picks a copy by the remaining `keys`, once those before them have the `fixed` values. */
  function pick(keys, fixed) {
    if (keys.length > 0) {
      const [key, first, last] = keys[0].split(/[ -]/);
      const branch = (value) => `{ ${pick(keys.slice(1), { ...fixed, [key]: value })} }`;
      const tested = range(+first, last - 1).map(
        (value) => `if (${key} === ${value}) ${branch(value)} else `,
      );
      return tested.join('') + branch(last);
    }
    const copy = [name, ...Object.entries(fixed).flat()].join('_') + '_';
    const nameOf = (parameter) => parameter.split(':')[0].trim();
    const kept = parameters.split(',').filter((text) => text.trim() && !(nameOf(text) in fixed));
    const constants = Object.entries(fixed).map(([key, value]) => `const ${key} = ${value};`);
    copies.push(`function ${copy}(${kept}): ${result} { ${constants.join('')} ${body} }`);
    // Asking for its index keeps a copy a function of its own. In one huge function V8 would spill most registers.
    return `${copy}.index; return ${copy}(${kept.map(nameOf)});`;
  }
  const picking = pick(wanted.split(', '), {});
  return `${copies.join('\n')}\n@inline ${exported}function ${name}(${parameters}): ${result} { ${picking} }`;
}

export function expandKernels(source, file) {
  const expanded = source
    .replaceAll('\r\n', '\n')
    .replace(/^\/\/ @inline$/gm, '@inline')
    .replace(LOOP, unroll)
    .replace(FUNCTION, specialise);
  const left = /^ *\/\/ @\w+/m.exec(expanded);
  if (left) throw new Error(`${file}: "${left[0].trim()}" does not fit what follows it.`);
  return expanded;
}
