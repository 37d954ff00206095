/** The page's style sheet. */
export const style = `
:root { color-scheme: light; --ink: #1b1f24; --quiet: #57606a; --line: #d8dee4; --accent: #0072b2 }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem; color: var(--ink); background: white; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: break-word }
h1 { margin: 0; font-size: 2rem; overflow-wrap: anywhere }
header p { max-width: none; margin: .3rem 0 }
h2 { margin: 1.8rem 0 .7rem; border-bottom: 1px solid var(--line) }
h3 { margin-bottom: .3rem }
h2, h3 { break-after: avoid }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
dl { display: grid; grid-template-columns: fit-content(11rem) minmax(0, 1fr); gap: .3rem 1rem; margin: .6rem 0 }
dt { font-weight: 600 }
dd { margin: 0 }
.small { max-width: none; font-size: .85rem }
#findings dl { font-size: .95rem; line-height: 1.4 }
p, figcaption { max-width: 52rem }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem }
.quiet, #tables summary span { color: var(--quiet); font-weight: normal }
.notice { padding: .5rem .8rem; border-left: 4px solid #e69f00; background: #fdf6e7 }
figure { margin: 1.5rem 0; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto }
.wide svg { width: 100% }
.narrow { display: none }
pre { padding: .8rem; white-space: pre-wrap; overflow-wrap: anywhere; background: #f6f8fa; font-size: .85rem }
details { border-bottom: 1px solid var(--line) }
summary { padding: .4rem 0; font-weight: 600; cursor: pointer }
input { width: min(24rem, 70%); margin: 0 .8rem .5rem 0; padding: .3rem .5rem; font: inherit }
output { color: var(--quiet) }
.scroll { overflow: auto }
#tables details .scroll { max-height: 34rem; margin-bottom: 1rem; white-space: nowrap }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums }
td, th { padding: .25rem .55rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
thead th { position: sticky; top: 0; background: #f6f8fa }
th button { padding: 0; border: 0; color: inherit; background: none; font: inherit; text-align: left; cursor: pointer }
th[aria-sort=ascending] button::after { content: ' ▲' }
th[aria-sort=descending] button::after { content: ' ▼' }
tbody tr:hover { background: #f1f7fb }
.prose { width: 100%; margin-top: .8rem; line-height: 1.3 }
.prose tbody th { font-weight: normal }
.prose thead th { position: static }
.claim { break-inside: avoid }
.claim summary { display: grid; grid-template-columns: 7.6rem minmax(0, 5fr) minmax(0, 2fr) minmax(0, 4fr); gap: 0 1rem; align-items: start; font-size: .9rem; font-weight: normal }
.claim summary:hover { background: #f1f7fb }
.claim i { color: var(--quiet); font-style: normal }
.claim > div { margin: 0 0 .8rem 8.6rem; font-size: .85rem }
.ours { grid-column: 4 }
.statement:has(+ .ours) { grid-column: 2 / 4 }
.statement::after { content: ' ▸'; color: var(--quiet) }
[open] .statement::after { content: ' ▾' }
.verdict { padding: 0 .4rem; border: 1px solid transparent; white-space: nowrap }
.verdict::before { display: inline-block; width: 1.2em; content: '•' / '' }
.holds .verdict { color: #005a8d; background: #e1f0f9 }
.holds .verdict::before { content: '✓' / '' }
.fails .verdict { border-color: currentColor; color: #993f00; background: #fde8da }
.fails .verdict::before { content: '✗' / '' }
.undecided .verdict { color: var(--quiet); background: #f0f0f0 }
.undecided .verdict::before { content: '?' / '' }
#tooltip, #marker { position: fixed; pointer-events: none }
#tooltip { padding: .4rem .6rem; border: 1px solid var(--quiet); background: white; font-size: .8rem; white-space: pre }
#marker { width: 10px; height: 10px; margin: -7px; border: 2px solid var(--ink); border-radius: 50% }
@media screen and (max-width: 640px) {
  body { padding: 1rem }
  dl, .claim summary { display: block }
  dd { margin-bottom: .5rem }
  .narrow, .paper, .ours { display: block }
  figure:has(.narrow) .wide, .prose thead { display: none }
  .verdict { margin-right: .3rem }
  .claim > div { margin-left: 0 }
  .prose, .prose :is(tbody, tr, th, td) { display: block }
  .prose :is(th, td) { padding: 0; border: 0 }
  .prose tr { padding: .4rem 0; border-top: 1px solid var(--line) }
  .prose tbody th { font-weight: 600 }
  .prose td:empty { display: none }
  .prose td::before { content: attr(data-heading) ': '; color: var(--quiet) }
  .scroll { white-space: nowrap }
  .claim .scroll { white-space: normal }
}
@media print {
  html { font-size: 12px }
  body { padding: 0; font-size: 1rem }
  nav, input, output, .hint, details:not([open], .claim), #experiment:not(:has([open])), .claim .statement::after { display: none }
  svg { max-height: 22cm }
  tr { break-inside: avoid }
  thead th { position: static }
  #tables details .scroll { max-height: none; white-space: normal }
  #tables details table { font-size: .7rem }
  .scroll { overflow: visible }
}
`;
