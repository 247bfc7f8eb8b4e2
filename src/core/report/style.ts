/** Two sheets of A4. The margins also leave them whole on US Letter. */
export const REPORT_STYLE = `
.report { color: #17212b; font: 9pt/1.4 'Inter Variable', Inter, 'Segoe UI', Helvetica, Arial, sans-serif; color-scheme: light; text-rendering: geometricPrecision; }
.report * { box-sizing: border-box; margin: 0; }
.sheet { display: flex; width: 210mm; min-height: 276mm; flex-direction: column; gap: 2.2mm; margin: 0 auto 16px; padding: 13mm 14mm 8mm; background: #fff; box-shadow: 0 1px 6px #0004; }
header { display: flex; align-items: baseline; gap: 3mm; padding-bottom: 2mm; border-bottom: 1.5px solid #17212b; white-space: nowrap; }
h1, .title { font-size: 15pt; font-weight: 650; }
.title { font-size: 11pt; }
.patient { min-width: 0; margin-left: auto !important; overflow: hidden; font-size: 11pt; font-weight: 650; text-overflow: ellipsis; }
.synthetic, .care { padding: 0 5px; border: 1px solid #7a4e00; border-radius: 3px; background: #fdf3dc; color: #7a4e00; font-size: 8pt; font-weight: 600; }
.report h2 { margin-top: 2.5mm; font-size: 11pt; font-weight: 650; }
h3 { font-size: 9pt; font-weight: 600; }
footer { display: flex; justify-content: space-between; margin-top: auto !important; padding-top: 2mm; color: #55616e; font-size: 7.5pt; }
.aside { color: #55616e; }
p.aside { font-size: 8pt; }
.tiles { display: grid; gap: 2.5mm; grid-auto-columns: 1fr; grid-auto-flow: column; margin-top: 1mm !important; }
.tile { padding: 2.5mm 3mm; border: 1px solid #c9d0d8; border-radius: 4px; }
.tile p { color: #55616e; font-size: 8pt; }
.tile .value { color: #17212b; font-size: 19pt; font-weight: 650; white-space: nowrap; }
.value small { font-size: 9pt; font-weight: 500; }
.value .none { color: #a4262c; font-size: 13pt; }
.box { padding: 2mm 3mm; border-left: 3px solid #b77900; background: #fdf3dc; }
.box.stop { border-color: #a4262c; background: #fcebec; }
.report .box.plain { margin-top: 2mm; border-color: #55616e; background: #eef1f4; }
.estimate { font-size: 12pt; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.55mm 0 0.55mm 2mm; text-align: right; }
th { font-weight: 400; }
th:first-child { padding-left: 0; text-align: left; }
thead th { color: #55616e; font-size: 8pt; font-weight: 600; }
tbody, tfoot { border-top: 1px solid #c9d0d8; }
tfoot :is(th, td) { font-weight: 600; }
tfoot .aside { font-weight: 400; }
.trust { font-variant-numeric: normal; }
.trust th { width: 22mm; font-weight: 600; vertical-align: top; }
.trust td { overflow-wrap: anywhere; text-align: left; }
svg { width: 100%; flex: none; }
svg text { fill: #17212b; font-size: 10px; }
svg .mark { fill: #55616e; font-size: 8px; }
.ground { fill: #f5f7f9; }
.rule { fill: none; stroke: #d5dbe2; stroke-width: 0.7; }
.line { fill: none; stroke: #35506b; stroke-linejoin: round; stroke-width: 0.9; }
.ink { fill: #35506b; }
.grey { fill: #9aa6b2; }
.unjudged { fill: #55616e; }
.snore { fill: #0072b2; }
.apnea { fill: #c24f00; }
.hypopnea { fill: #007f5c; }
.fault { fill: #a4262c; }
.events { width: 210mm; margin: 0 auto 16px !important; padding: 4mm 14mm; background: #fff; box-shadow: 0 1px 6px #0004; }
.events summary { font-weight: 600; cursor: pointer; }
@page { size: A4; margin: 0; }
@media print {
  .sheet { margin: 0; box-shadow: none; print-color-adjust: exact; }
  .sheet + .sheet { break-before: page; }
  .events { display: none; }
}`
