/** A plan's chart, drawn in the pane. */
import { scaleBand, scaleLinear, scaleLog } from "d3-scale";
import type { ReactElement } from "react";
import type { Cell } from "../../functions/cells/cell.js";
import { largest, smallest } from "../../src/numerics/vectors.js";
import type { Outcome } from "../plan/evaluate.js";
import { sliceRows } from "../plan/formats.js";
import type { Chart, Slice } from "../plan/plan.js";

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM] = [288, 50, 280, 8, 140];
/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555"];
const MOST_TICKS = 12;

const colourOf = (i: number): string => COLOURS[i % COLOURS.length];
const short = (value: number): string =>
  value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 4 });

type Values = (number | undefined)[];

interface Frame {
  /** The middle of each point, and the width that it has to itself. */
  x: number[];
  band: number;
  y: (value: number) => number;
}

function Marks({
  kind,
  series,
  frame: { x, band, y },
}: {
  kind: Chart["kind"];
  series: Values[];
  frame: Frame;
}): ReactElement {
  const dots = (values: Values, colour: string): ReactElement[] =>
    values.flatMap((value, i) =>
      value === undefined ? [] : [<circle key={i} cx={x[i]} cy={y(value)} r={3} fill={colour} />],
    );
  if (kind === "interval") {
    const [estimates, lower, upper, ...lines] = series;
    const whiskers = lower.map((low, i) => {
      const high = upper[i];
      return low === undefined || high === undefined
        ? ""
        : `M${x[i]},${y(low)}V${y(high)}m-3,0h6M${x[i] - 3},${y(low)}h6`;
    });
    return (
      <g>
        <Marks kind="line" series={[[], ...lines]} frame={{ x, band, y }} />
        <path d={whiskers.join("")} stroke={COLOURS[0]} fill="none" />
        {dots(estimates, COLOURS[0])}
      </g>
    );
  }
  const width = band / series.length;
  const paths = series.map((values, s) => {
    const steps = values.map((value, i) => {
      if (value === undefined) return "";
      if (kind === "column") return `M${x[i] - band / 2 + s * width},${BOTTOM}V${y(value)}h${width}V${BOTTOM}z`;
      return `${values[i - 1] === undefined ? "M" : "L"}${x[i]},${y(value)}l0,0`;
    });
    const paint = kind === "column" ? { fill: colourOf(s) } : { fill: "none", stroke: colourOf(s), strokeWidth: 2 };
    return <path key={s} d={steps.join("")} strokeLinecap="round" {...paint} />;
  });
  return <g>{paths}</g>;
}

function horizontal(kind: Chart["kind"], labels: Cell[]): Pick<Frame, "x" | "band"> & { ticks: [number, string][] } {
  if (kind === "line") {
    const numbers = labels.map(Number);
    const scale = scaleLinear([smallest(numbers), largest(numbers)], [LEFT, RIGHT]);
    return { x: numbers.map(scale), band: 0, ticks: scale.ticks(5).map((tick) => [scale(tick), short(tick)]) };
  }
  const scale = scaleBand([...labels.keys()], [LEFT, RIGHT]).padding(0.15);
  const x = labels.map((_, i) => (scale(i) ?? 0) + scale.bandwidth() / 2);
  const every = Math.ceil(labels.length / (kind === "interval" ? 2 * MOST_TICKS : MOST_TICKS));
  return {
    x,
    band: scale.bandwidth(),
    ticks: labels.flatMap((label, i) => (i % every ? [] : [[x[i], String(label)]])),
  };
}

export function ChartView({ chart, outcome }: { chart: Chart; outcome: Outcome }): ReactElement {
  const { kind, title, xTitle, yTitle, logarithmic } = chart;
  const cellsOf = (slice: Slice): Cell[] => {
    const { from, count } = sliceRows(slice, outcome.sections, outcome.lookup);
    return (outcome.lookup(slice.node) ?? []).slice(from, from + count).map((row) => row[slice.column]);
  };
  // On a log scale, counts far below one policy would only squeeze the rest.
  const series = chart.series.map((slice) =>
    cellsOf(slice).map((cell) => (typeof cell === "number" && !(logarithmic && cell < 0.1) ? cell : undefined)),
  );
  const values = series.flat().filter((value) => value !== undefined);
  const [least, most] = [smallest(values), largest(values)];
  const y = logarithmic
    ? scaleLog([Math.min(least, 0.9), Math.max(most, 10)], [BOTTOM, TOP]).nice()
    : scaleLinear([kind === "column" ? Math.min(0, least) : least, most], [BOTTOM, TOP]).nice(4);
  const yTicks = y.ticks(logarithmic ? 8 : 4).filter((tick) => !logarithmic || Number.isInteger(Math.log10(tick)));
  // A term such as zone=B stands under an axis that already says zone.
  const labels = cellsOf(chart.x).map((label) =>
    String(label).startsWith(`${xTitle}=`) ? String(label).slice(xTitle.length + 1) : label,
  );
  const { x, band, ticks } = horizontal(kind, labels);
  const isSlanted = Math.max(0, ...ticks.map(([, text]) => text.length)) * 6 * ticks.length > RIGHT - LEFT;
  const named = chart.series.filter((_, s) => kind !== "interval" || s === 0 || s > 2);
  const height = BOTTOM + (isSlanted ? 76 : 36);
  return (
    <figure className="chart">
      <figcaption>{title}</figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={`${title}: ${yTitle} by ${xTitle}`}>
        {yTicks.map((tick) => (
          <g key={tick} transform={`translate(0,${y(tick)})`}>
            <line x1={LEFT} x2={RIGHT} className="grid" />
            <text x={LEFT - 4} dy={3} textAnchor="end">
              {short(tick)}
            </text>
          </g>
        ))}
        <Marks kind={kind} series={series} frame={{ x, band, y }} />
        {ticks.map(([at, text], i) => (
          <text
            key={i}
            transform={`translate(${at + (isSlanted ? 3 : 0)},${BOTTOM + (isSlanted ? 8 : 13)}) rotate(${isSlanted ? -55 : 0})`}
            textAnchor={isSlanted ? "end" : "middle"}
          >
            {text.length > 12 ? `${text.slice(0, 11)}…` : text}
          </text>
        ))}
        <text className="axis" x={(LEFT + RIGHT) / 2} y={height - 4} textAnchor="middle">
          {xTitle}
        </text>
        <text className="axis" transform={`translate(10,${(TOP + BOTTOM) / 2}) rotate(-90)`} textAnchor="middle">
          {yTitle}
        </text>
      </svg>
      {named.length > 1 && (
        <ul className="legend">
          {named.map(({ name }, s) => (
            <li key={s}>
              <i style={{ background: colourOf(s) }} />
              {name}
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}
