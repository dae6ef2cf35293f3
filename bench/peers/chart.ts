// Draws the times as an SVG. They span several powers of ten, so each is a dot on a logarithmic axis and not a bar.

export interface ChartLine {
  readonly name: string;
  /** Nanoseconds, one for each panel. */
  readonly times: readonly (number | undefined)[];
  readonly isOurs: boolean;
}

const NAME_WIDTH = 270;
const PANEL_WIDTH = 320;
/** Of a panel's width, what the axis takes. The rest is for the last dot's figure. */
const AXIS_WIDTH = 235;
const TOP = 74;
const LINE_HEIGHT = 24;
const UNITS = ["ns", "µs", "ms", "s"];

// It brings its own background, so it reads on any page, whether or not that page follows the reader's scheme.
const STYLE = `
svg { font: 13px system-ui, sans-serif; --paper: #fff; --ink: #1f2328; --soft: #59636e; --rule: #d8dee4; --ours: #0550ae }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --ink: #e6edf3; --soft: #9198a1; --rule: #30363d; --ours: #6cb6ff }
}
rect { fill: var(--paper, #fff) }
line { stroke: var(--rule, #d8dee4) }
text { fill: var(--ink, #1f2328); stroke: var(--paper, #fff); stroke-width: 4px; paint-order: stroke }
circle, .tick { fill: var(--soft, #59636e) }
.tick { font-size: 11px; text-anchor: middle }
.heading, .ours text { font-weight: 600 }
.ours text, .ours circle { fill: var(--ours, #0550ae) }
`;

export function chart(title: string, panels: readonly string[], lines: readonly ChartLine[]): string {
  const powers = lines.flatMap(({ times }) => times.flatMap((time) => (time ? Math.log10(time) : [])));
  const lowest = Math.floor(Math.min(...powers));
  const highest = Math.ceil(Math.max(...powers));
  const xOf = (panel: number, power: number): number =>
    Math.round(NAME_WIDTH + panel * PANEL_WIDTH + ((power - lowest) / (highest - lowest)) * AXIS_WIDTH);
  const bottom = TOP + lines.length * LINE_HEIGHT - LINE_HEIGHT / 2;

  const axes = panels.flatMap((heading, panel) => {
    const parts = [`<text class="heading" x="${xOf(panel, lowest)}" y="${TOP - 22}">${heading}</text>`];
    for (let power = lowest; power <= highest; power++) {
      const x = xOf(panel, power);
      parts.push(`<line x1="${x}" x2="${x}" y1="${TOP - 12}" y2="${bottom}"/>`);
      parts.push(`<text class="tick" x="${x}" y="${bottom + 15}">${duration(10 ** power)}</text>`);
    }
    return parts;
  });
  const dots = lines.map(({ name, times, isOurs }, position) => {
    const y = TOP + position * LINE_HEIGHT;
    const marks = times.map((time, panel) => {
      if (time === undefined) return "";
      const x = xOf(panel, Math.log10(time));
      return `<circle cx="${x}" cy="${y}" r="5"/><text x="${x + 10}" y="${y + 4}">${duration(time)}</text>`;
    });
    return `<g${isOurs ? ' class="ours"' : ""}><text x="16" y="${y + 4}">${name}</text>${marks.join("")}</g>`;
  });

  const width = NAME_WIDTH + panels.length * PANEL_WIDTH;
  const height = bottom + 30;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    `<rect width="${width}" height="${height}" rx="8"/>`,
    `<text class="heading" x="16" y="24">${title}</text>`,
    ...axes,
    ...dots,
    "</svg>\n",
  ].join("\n");
}

function duration(nanoseconds: number): string {
  const rounded = Number(nanoseconds.toPrecision(2));
  const step = Math.max(0, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** step} ${UNITS[step]}`;
}
