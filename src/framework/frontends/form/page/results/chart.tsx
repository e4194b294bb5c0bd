// The Chart tab. The server chooses a chart to start with, and reduces the rows to what can be drawn.
import type { VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { Aggregate, ChartChoice, ChartKind, ChartView } from "../../protocol.js";
import { useAnswer } from "../common.js";
import { ask } from "../requests.js";
import { describeChart, describePoint, summarizeChart } from "./chart-text.js";
import { drawPlot } from "./plot.js";

const KINDS: readonly ChartKind[] = ["histogram", "line", "bar", "scatter"];
const AGGREGATES: readonly Aggregate[] = ["mean", "sum", "count"];

interface ChartProps {
  readonly run: number;
  readonly firstKind: ChartKind | undefined;
  readonly filter: string;
}

export function ResultChart({ run, firstKind, filter }: ChartProps): VNode {
  const [wanted, setWanted] = useState<Partial<ChartChoice>>(firstKind ? { kind: firstKind } : {});
  const {
    answer: chart,
    error,
    isLoading,
  } = useAnswer({ run, choice: wanted, filter }, (request) => ask("chart", request));
  if (chart === undefined) return <p class={error ? "error" : "muted"}>{error ?? "Reading the rows…"}</p>;

  const choice = isLoading || error ? { ...chart.choice, ...wanted } : chart.choice;
  const { kind } = choice;
  const columns = chart.columns.map((column, index) => ({ ...column, value: index }));
  const listWords = <Word extends string>(words: readonly Word[]): Option<Word>[] =>
    words.map((name) => ({ name, value: name }));
  return (
    <div class="chart" aria-busy={isLoading}>
      <div class="row wraps">
        <Choice
          label="Kind"
          options={listWords(KINDS)}
          value={kind}
          onChange={(next) => setWanted({ kind: next, y: wanted.y })}
        />
        <Choice
          label="Values"
          options={columns.filter(({ type }) => type === "number")}
          value={choice.y}
          onChange={(y) => setWanted({ ...choice, y })}
        />
        {kind !== "histogram" && (
          <Choice<number | null>
            label="By"
            options={[
              { name: "row number", value: null },
              ...columns.filter(({ type }) => kind === "bar" || type !== "text"),
            ]}
            value={choice.x}
            onChange={(x) => setWanted({ ...choice, x })}
          />
        )}
        {kind === "bar" && (chart.series.groupCount !== chart.count || choice.aggregate === "count") && (
          <Choice
            label="Combine"
            options={listWords(AGGREGATES)}
            value={choice.aggregate}
            onChange={(aggregate) => setWanted({ ...choice, aggregate })}
          />
        )}
      </div>
      {error ? <p class="error">{error}</p> : <Plot chart={chart} />}
    </div>
  );
}

interface Option<Value> {
  readonly name: string;
  readonly value: Value;
}

interface ChoiceProps<Value> {
  readonly label: string;
  readonly options: readonly Option<Value>[];
  readonly value: Value;
  onChange(value: Value): void;
}

function Choice<Value>({ label, options, value, onChange }: ChoiceProps<Value>): VNode {
  const id = useId();
  const choose = (index: number): void => options[index] && onChange(options[index].value);
  return (
    <div class="row">
      <label for={id} class="muted">
        {label}
      </label>
      <select id={id} onInput={({ currentTarget }) => choose(currentTarget.selectedIndex)}>
        {options.map((option) => (
          <option key={option.value} selected={option.value === value}>
            {option.name}
          </option>
        ))}
      </select>
    </div>
  );
}

/** It fills the room that it has, and is drawn again when that or the colour scheme changes. */
function Plot({ chart }: { readonly chart: ChartView }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [point, setPoint] = useState<number>();
  useEffect(() => {
    const target = element.current;
    if (target === null || chart.count === 0) return undefined;
    let plot: uPlot | undefined;
    const draw = (): void => {
      plot?.destroy();
      // A hidden tab has no size.
      plot = target.clientWidth > 0 ? drawPlot(target, chart, setPoint) : undefined;
    };
    const observer = new ResizeObserver(draw);
    const scheme = matchMedia("(prefers-color-scheme: dark)");
    observer.observe(target);
    scheme.addEventListener("change", draw);
    return () => {
      observer.disconnect();
      scheme.removeEventListener("change", draw);
      plot?.destroy();
      setPoint(undefined);
    };
  }, [chart]);
  return (
    <>
      <div ref={element} class="plot" role="img" aria-label={describeChart(chart)} />
      <p class="muted caption">{point === undefined ? summarizeChart(chart) : describePoint(chart, point)}</p>
    </>
  );
}
