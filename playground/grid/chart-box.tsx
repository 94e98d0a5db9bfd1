/** One chart on a sheet: the pane's drawing, filling a frame. */
import { useLayoutEffect, useRef, useState, type ReactElement } from "react";
import { Legend, Plot, type Plotted, type Size } from "../../taskpane/ui/chart.js";

export function ChartBox({ plotted, onRemove }: { plotted: Plotted; onRemove(): void }): ReactElement {
  const { title } = plotted.chart;
  const room = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(room.current as HTMLElement);
    return () => observer.disconnect();
  }, []);
  const hasNumbers = plotted.values.some((cells) => cells.some((cell) => typeof cell === "number"));
  return (
    <>
      <figcaption>{title}</figcaption>
      <div className="room" ref={room}>
        {hasNumbers ? size && <Plot {...plotted} size={size} /> : <p>Its cells hold no numbers.</p>}
      </div>
      <Legend chart={plotted.chart} />
      <button type="button" aria-label={`Remove the chart ${title}`} title="Remove this chart" onClick={onRemove}>
        ×
      </button>
    </>
  );
}
