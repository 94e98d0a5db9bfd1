/** Native Excel charts. */
import type { SheetChart } from "../workbook/workbook.js";
import { batch, rangeOf } from "./batch.js";

const TYPES = { column: "ColumnClustered", line: "XYScatterLinesNoMarkers", interval: "LineMarkers" } as const;

function draw(context: Excel.RequestContext, sheet: Excel.Worksheet, name: string, plan: SheetChart): void {
  const chart = sheet.charts.add(TYPES[plan.kind], rangeOf(context, plan.series[0].values), "Columns");
  chart.name = name;
  plan.series.forEach(({ name: title, values }, i) => {
    const series = i ? chart.series.add(title) : chart.series.getItemAt(0);
    series.name = title;
    series.setValues(rangeOf(context, values));
    series.setXAxisValues(rangeOf(context, plan.x));
    if (plan.kind !== "interval") return;
    if (i < 3) series.format.line.lineStyle = "None";
    series.markerStyle = (["Circle", "Dash", "Dash"] as const)[i] ?? "None";
  });
  chart.title.text = plan.title;
  chart.axes.categoryAxis.title.text = plan.xTitle;
  chart.axes.valueAxis.title.text = plan.yTitle;
  if (plan.logarithmic) chart.axes.valueAxis.scaleType = "Logarithmic";
  chart.legend.visible = plan.series.length > 1;
  const place = rangeOf(context, plan.place);
  chart.setPosition(place.getCell(0, 0), place.getLastCell());
}

export function drawCharts(sheetName: string, name: string, charts: SheetChart[]): Promise<void> {
  return batch(async (context) => {
    const sheet = context.workbook.worksheets.getItem(sheetName);
    sheet.charts.load("items/name");
    await context.sync();
    for (const chart of sheet.charts.items) if (chart.name.startsWith(`${name} `)) chart.delete();
    charts.forEach((chart, i) => draw(context, sheet, `${name} ${i + 1}`, chart));
  });
}
