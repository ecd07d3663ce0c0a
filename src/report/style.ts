/** They differ in lightness as well as hue, so that they survive colour blindness and a grey printer. */
export const COLORS = {
  ink: "#16232f",
  muted: "#586675",
  rule: "#d9dfe5",
  risk: "#1d5687",
  name: "#74a0c6",
  exposure: "#b7c2cd",
  good: "#2b7f6b",
  watch: "#e0ac3c",
  poor: "#d9702e",
  breach: "#b02a30",
};

const { ink, muted, rule, risk, watch, breach } = COLORS;

export const STYLE = `
*{box-sizing:border-box;margin:0}
html{-webkit-text-size-adjust:100%;print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{max-width:1000px;margin:auto;padding:40px 32px;background:#fff;color:${ink};overflow-wrap:break-word;
font:15px/1.45 "Helvetica Neue",Helvetica,Arial,sans-serif}
h1{font-size:2em;line-height:1.15;letter-spacing:-.015em}
h2{font-size:1.3em;line-height:1.25}
body>header{padding-bottom:1em;border-bottom:3px solid ${risk}}
body>header p{margin-top:.4em;color:${muted}}
section{margin-top:2.4em}
section>header{break-inside:avoid;break-after:avoid}
section>header p{margin-top:.35em}
.cards{display:grid;grid-template-columns:repeat(auto-fit,minmax(9.5em,1fr));gap:.7em;margin-top:1.3em}
.cards>div{padding:.8em .9em;border-radius:4px;background:#f1f4f7}
.cards dt{font-size:.82em;font-weight:600;color:${muted}}
.cards dd{font-size:.78em;color:${muted}}
.cards dt+dd{font-size:1.65em;font-weight:700;color:${ink};letter-spacing:-.015em}
.cards dt+.long{font-size:1.15em;line-height:2.08}
.cards .lead{background:${risk}}
.cards .lead *{color:#fff}
.warnings{margin-top:1.2em;padding:.7em 1em;border-left:4px solid ${watch};background:#fdf7e8;font-size:.9em}
.warnings h2{font-size:1.05em}
.warnings ul{padding-left:1.2em}
.columns{display:grid;grid-template-columns:repeat(2,minmax(0,1fr));gap:0 2.6em}
figure{margin-top:1.2em;break-inside:avoid}
figcaption{margin-bottom:.4em;font-size:.92em;font-weight:700}
svg{display:block;width:100%;max-width:480px;height:auto;overflow:visible}
.note,.legend{margin-top:.5em;font-size:.8em;color:${muted}}
.legend span{display:inline-block;margin-right:1.2em}
.legend i{display:inline-block;width:.8em;height:.8em;margin-right:.4em;border-radius:2px}
.scroll{overflow-x:auto}
.scroll+.scroll{margin-top:1em}
table{width:100%;border-collapse:collapse;font-size:.86em;font-variant-numeric:tabular-nums}
tr{break-inside:avoid}
th,td{padding:.36em 0 .36em .9em;border-bottom:1px solid ${rule};text-align:right}
td{white-space:nowrap}
th{font-weight:400}
th:first-child{position:sticky;left:0;min-width:7em;max-width:16em;padding:.36em .3em .36em 0;background:#fff;text-align:left}
thead th{border-color:${muted};color:${muted};font-size:.92em;font-weight:600;vertical-align:bottom}
.breach{color:${breach}}
.facts{font-size:.86em}
.facts>div{display:grid;grid-template-columns:9em minmax(0,1fr);gap:1em;padding:.36em 0;border-bottom:1px solid ${rule};break-inside:avoid}
.facts dt{color:${muted}}
code{font:.9em/1.5 ui-monospace,Menlo,Consolas,monospace;overflow-wrap:anywhere}
.job{padding:.7em .9em;border-radius:4px;background:#f1f4f7;font-size:.8em}
.job code{display:block;white-space:pre-wrap;padding-left:1.2em;text-indent:-1.2em}
@media screen and (max-width:720px){
body{padding:24px 16px}
h1{font-size:1.6em}
.cards{grid-template-columns:1fr 1fr}
.cards .lead{grid-column:1/-1}
.wide::after{content:"Scroll sideways for more columns.";position:sticky;left:0;font-size:.8em;color:${muted}}
.columns{grid-template-columns:minmax(0,1fr)}
}
@page{margin:14mm}
@media print{
body{max-width:none;padding:0;font-size:11.5px}
section{margin-top:1.8em}
.columns{break-inside:avoid}
.scroll{overflow:visible}
th:first-child{position:static}
}`;
