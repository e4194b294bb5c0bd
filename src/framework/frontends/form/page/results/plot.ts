// Draws a chart with uPlot, in the page's colours.
import uPlot from "uplot";
import type { ChartView } from "../../protocol.js";
import { formatNumber, formatTime, nameAxes } from "./chart-text.js";

const FONT = "12px Inter, system-ui, sans-serif";
/** In pixels, about. */
const CHARACTER_WIDTH = 7;
const MAX_BAR_THICKNESS = 36;
/** The labels of bars take at most this share of the width. */
const MAX_LABEL_SHARE = 0.4;
const MAX_MARKED_POINTS = 100;

/** @param onPoint - Gets the index of the point under the pointer, or undefined when the pointer leaves. */
export function drawPlot(element: HTMLElement, chart: ChartView, onPoint: (index: number | undefined) => void): uPlot {
  const { choice, series, columns } = chart;
  const style = getComputedStyle(element);
  const [ink = "", muted, line] = ["--chart", "--muted", "--line"].map((name) => style.getPropertyValue(name).trim());
  const names = nameAxes(chart);
  const isTime = choice.kind !== "bar" && columns[choice.x ?? -1]?.type === "time";
  const axis: uPlot.Axis = {
    stroke: muted,
    font: FONT,
    labelFont: `600 ${FONT}`,
    labelSize: 20,
    grid: { stroke: line, width: 1 },
    ticks: { stroke: line, width: 1, size: 4 },
    values: (_plot, splits) => splits.map((value) => formatNumber(value, 13)),
  };
  const widest = (labels: readonly string[] | null): number =>
    Math.max(1, ...(labels ?? []).map(({ length }) => length));
  const horizontal: uPlot.Axis = {
    ...axis,
    size: 28,
    space: (_plot, _axis, least, greatest) =>
      isTime
        ? greatest - least < 10 * 86_400
          ? 140
          : 85
        : 30 + CHARACTER_WIDTH * widest([least, greatest].map((end) => formatNumber(end, 3))),
  };
  const vertical: uPlot.Axis = { ...axis, size: (_plot, labels) => 16 + CHARACTER_WIDTH * widest(labels) };
  const fromZero: uPlot.Range.Function = (_plot, least, greatest) =>
    least === 0 && greatest === 0 ? [0, 1] : [Math.min(0, least * 1.05), Math.max(0, greatest * 1.05)];
  const padded: uPlot.Range.Function = (_plot, least, greatest) => {
    const margin = (greatest - least) * 0.02 || (isTime ? 86_400 : Math.abs(least) * 0.1 || 1);
    return [least - margin, greatest + margin];
  };

  const base: uPlot.Options = {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [10, 24, 0, 0],
    legend: { show: false },
    cursor: { x: false, y: false, drag: { x: false, y: false } },
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    hooks: { setCursor: [(plot) => onPoint(plot.cursor.idx ?? undefined)] },
    scales: { x: { time: isTime, range: padded } },
    axes: [
      {
        ...horizontal,
        label: names.x,
        ...(isTime && { values: (_plot, splits, _axis, _space, step) => splits.map((time) => formatTime(time, step)) }),
      },
      { ...vertical, label: names.y },
    ],
    series: [],
  };
  const bars = (options: uPlot.Series.BarsPathBuilderOpts): uPlot.Series[] => [
    {},
    { fill: ink, width: 0, points: { show: false }, paths: uPlot.paths.bars?.(options) },
  ];
  const { binWidth = 0, labels = [] } = series;
  const cutLabel = (label: string, width: number): string => {
    const room = Math.floor((width * MAX_LABEL_SHARE) / CHARACTER_WIDTH);
    return label.length > room ? `${label.slice(0, room - 1)}…` : label;
  };
  const byKind: Record<typeof choice.kind, Partial<uPlot.Options>> = {
    histogram: {
      scales: {
        x: { time: false, range: (_plot, least, greatest) => [least - binWidth / 2, greatest + binWidth / 2] },
        y: { range: fromZero },
      },
      series: bars({ size: [1, Infinity], gap: 1 }),
    },
    // The bars lie on their side, which leaves room for their labels.
    bar: {
      scales: {
        x: { time: false, ori: 1, dir: -1, range: () => [-0.5, labels.length - 0.5] },
        y: { ori: 0, dir: 1, range: fromZero },
      },
      axes: [
        {
          ...vertical,
          side: 3,
          space: 1,
          grid: { show: false },
          splits: (plot) =>
            series.x.filter((index) => index % Math.ceil((labels.length * 13) / (plot.height - 60)) === 0),
          values: (plot, splits) => splits.map((index) => cutLabel(labels[index] ?? "", plot.width)),
        },
        { ...horizontal, side: 2, label: names.y },
      ],
      series: bars({ size: [0.75, MAX_BAR_THICKNESS] }),
    },
    line: {
      series: [
        {},
        {
          stroke: ink,
          width: series.x.length > 1000 ? 1 : 2,
          points: { show: series.x.length <= MAX_MARKED_POINTS, fill: ink },
        },
      ],
    },
    scatter: {
      series: [
        {},
        {
          paths: () => null,
          stroke: ink,
          points: { show: true, size: series.x.length > 2000 ? 3 : 6, width: 0, fill: ink },
        },
      ],
    },
  };
  // uPlot centres a bar on its x.
  const data: uPlot.AlignedData = [series.x.map((x) => x + binWidth / 2), [...series.y]];
  return new uPlot({ ...base, ...byKind[choice.kind] }, data, element);
}
