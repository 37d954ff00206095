// Any text as ASCII that pdflatex sets without a further package, from the Computer Modern fonts that every installation has.

/** Pairs the characters of a text with the words of another. */
function table(characters: string, words: string, spell: (word: string) => string): [string, string][] {
  return words.split(' ').map((word, i) => [[...characters][i], spell(word)]);
}

const command = (name: string): string => `\\${name}{}`;
const mathematics = (name: string): string => `$\\${name}$`;

const spellings = new Map([
  ...table('&%#_{}', '& % # _ { }', (sign) => `\\${sign}`),
  // At the start of a row, a bare [ or * would be read as an argument of the command before it.
  ...table('[*', '[ *', (sign) => `{${sign}}`),
  ...table('~^<>|', 'textasciitilde textasciicircum textless textgreater textbar', command),
  ...table(
    '–—‘’“”…¡¿',
    'textendash textemdash textquoteleft textquoteright textquotedblleft textquotedblright dots textexclamdown textquestiondown',
    command,
  ),
  ...table('ßæÆœŒøØłŁı', 'ss ae AE oe OE o O l L i', command),
  ...table(
    'αβγδεϵζηθικλμµνξπρστυφϕχψω',
    'alpha beta gamma delta varepsilon epsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho sigma tau upsilon varphi phi chi psi omega',
    mathematics,
  ),
  ...table('ΓΔΘΛΞΠΣΥΦΨΩ', 'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega', mathematics),
  ...table(
    '±∓×÷·≤≥≠≈≡∼∝∞√∑∏∫∂∈∉⊂∪∩→←↔⇒ℓ¬•§¶†‡£\\',
    'pm mp times div cdot le ge ne approx equiv sim propto infty surd sum prod int partial in notin subset cup cap to gets leftrightarrow Rightarrow ell neg bullet mathsection mathparagraph dagger ddagger mathsterling backslash',
    (name) => `\${\\${name}}$`,
  ),
  ['$', '\\char36{}'],
  ['`', '\\`{}'],
  ['°', '$^\\circ$'],
  ['−', '$-$'],
  ['′', "$'$"],
  ['"', '\\texttt{\\char34}'],
]);

const accents = new Map(
  table(
    '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327',
    '` \' ^ ~ = u . " r H v d c',
    (name) => `\\${name}`,
  ),
);

const RAISED = /[⁰¹²³⁴-⁹⁺⁻ⁿ]+/u;
const LOWERED = /[₀-₉₊₋ᵢⱼₖₙ]+/u;

/** A run of raised or lowered signs, a letter with its accents, or any one character. */
const PIECE = new RegExp(`${RAISED.source}|${LOWERED.source}|[a-zA-Z]\\p{M}+|.`, 'gu');

/** A longer word may break anywhere, so that it does not run off the page. */
export const LONGEST_WORD = 16;

function spell(piece: string, lacking: Set<string>): string {
  const known = spellings.get(piece.normalize());
  if (known !== undefined) return known;
  const script = RAISED.test(piece) ? '^' : LOWERED.test(piece) ? '_' : '';
  if (script) return `$${script}{${piece.normalize('NFKC').replaceAll('−', '-')}}$`;
  const [letter, ...marks] = piece.normalize('NFD');
  if (/[!-~]/.test(letter) && marks.length <= 1 && marks.every((mark) => accents.has(mark)))
    return marks.length === 0 ? letter : `${accents.get(marks[0])}{${letter === 'i' ? '\\i' : letter}}`;
  return [...piece.normalize()]
    .map((character) => {
      if (/[a-z]/i.test(character)) return character;
      const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
      lacking.add(code);
      return `{[}${code}]`;
    })
    .join('');
}

const isCode = (latex: string): boolean => latex.includes('{[}U+');

/** Whether a character is set as its code. */
export function lacks(character: string): boolean {
  return character > '~' && isCode(spell(character, new Set()));
}

/**
 * Text that stays text in LaTeX.
 * @param lacking Gains the characters that the standard fonts do not have. Each is set as its code, such as `[U+4E2D]`.
 */
export function escapeLatex(text: string, lacking = new Set<string>()): string {
  if (/^[\d.]*$/.test(text)) return text;
  const words = text
    .normalize()
    .trim()
    .split(/\s+/)
    .map((word) => {
      const pieces = (word.match(PIECE) ?? []).map((piece) => spell(piece, lacking));
      // Empty braces keep TeX from joining two signs into another, as -- into a dash.
      const apart = pieces.map((piece, i) =>
        /^[-']$/.test(piece) && pieces[i + 1] === piece ? `${piece}{}` : piece,
      );
      return apart.join(word.length > LONGEST_WORD || pieces.some(isCode) ? '\\hskip0pt{}' : '');
    });
  return words.join(' ');
}
