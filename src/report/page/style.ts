/** The page's style sheet. */
export const style = `
:root { color-scheme: light; --ink: #1b1f24; --quiet: #57606a; --line: #d8dee4; --accent: #0072b2 }
body { max-width: 72rem; margin: 0 auto; padding: 1.5rem; color: var(--ink); background: white; font: 16px/1.5 system-ui, sans-serif }
h1 { margin: 0; font-size: 2rem; overflow-wrap: anywhere }
h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--line) }
h3 { margin-bottom: 0 }
p, figcaption { max-width: 52rem }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem }
.quiet, summary span { color: var(--quiet); font-weight: normal }
.notice { padding: .5rem .8rem; border-left: 4px solid #e69f00; background: #fdf6e7 }
figure { margin: 2rem 0; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto }
pre { padding: .8rem; overflow: auto; background: #f6f8fa; font-size: .85rem }
details { border-bottom: 1px solid var(--line) }
summary { padding: .4rem 0; font-weight: 600; cursor: pointer }
input { width: min(24rem, 70%); margin: 0 .8rem .5rem 0; padding: .3rem .5rem; font: inherit }
output { color: var(--quiet) }
.scroll { overflow: auto }
details .scroll { max-height: 34rem; margin-bottom: 1rem; white-space: nowrap }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums }
td, th { padding: .25rem .55rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: #f6f8fa }
th button { padding: 0; border: 0; color: inherit; background: none; font: inherit; text-align: left; cursor: pointer }
th[aria-sort=ascending] button::after { content: ' ▲' }
th[aria-sort=descending] button::after { content: ' ▼' }
tbody tr:hover { background: #f1f7fb }
#verdicts td:first-child { font-weight: 600 }
#verdicts td:nth-child(2) { min-width: 15rem }
#verdicts td:nth-child(n+6) { min-width: 10rem; color: var(--quiet); font-size: .75rem }
.holds td:first-child { color: #005a8d; background: #e1f0f9 }
.fails td:first-child { color: #993f00; background: #fde8da }
.undecided td:first-child { color: var(--quiet); background: #f0f0f0 }
#tooltip, #marker { position: fixed; pointer-events: none }
#tooltip { padding: .4rem .6rem; border: 1px solid var(--quiet); background: white; font-size: .8rem; white-space: pre }
#marker { width: 10px; height: 10px; margin: -7px; border: 2px solid var(--ink); border-radius: 50% }
@media print {
  nav, input, output, details:not([open]) { display: none }
  details .scroll { max-height: none }
  .scroll { overflow: visible }
  pre { white-space: pre-wrap }
}
`;
