/** Native Excel charts. */
import { BAR_COLOUR, colourOf, type SheetChart } from "../workbook/workbook.js";
import { batch, rangeOf } from "./batch.js";

const TYPES = {
  column: "ColumnClustered",
  line: "XYScatterLinesNoMarkers",
  interval: "LineMarkers",
  factor: "ColumnClustered",
} as const;

/** The estimates and the ends of their intervals are markers of one colour. Any later series is a line. */
function markInterval(series: Excel.ChartSeries, i: number): void {
  const marker = (["Circle", "Dash", "Dash"] as const).at(i);
  series.markerStyle = marker ?? "None";
  // Dashes let the first line show where another lies on it.
  series.format.line.lineStyle = marker ? "None" : i > 3 ? "Dash" : "Continuous";
  if (marker) series.markerBackgroundColor = series.markerForegroundColor = colourOf(0);
  else series.format.line.color = colourOf(i - 2);
}

function draw(context: Excel.RequestContext, sheet: Excel.Worksheet, name: string, plan: SheetChart): void {
  // Excel draws the secondary axis's series in front, so the bars take the primary one.
  const hasBars = plan.kind === "factor";
  const all = hasBars ? [...plan.series.slice(-1), ...plan.series.slice(0, -1)] : plan.series;
  const chart = sheet.charts.add(TYPES[plan.kind], rangeOf(context, all[0].values), "Columns");
  chart.name = name;
  all.forEach(({ name: title, values }, i) => {
    const series = i ? chart.series.add(title) : chart.series.getItemAt(0);
    series.name = title;
    series.setValues(rangeOf(context, values));
    series.setXAxisValues(rangeOf(context, plan.x));
    if (plan.kind === "interval") markInterval(series, i);
    else if (hasBars && i === 0) {
      series.format.fill.setSolidColor(BAR_COLOUR);
      series.gapWidth = 30;
    } else if (hasBars) {
      series.chartType = "LineMarkers";
      series.axisGroup = "Secondary";
      markInterval(series, i - 1);
    }
  });
  chart.title.text = plan.title;
  chart.axes.categoryAxis.title.text = plan.xTitle;
  chart.axes.valueAxis.title.text = hasBars ? all[0].name : plan.yTitle;
  if (hasBars) {
    const axis = chart.axes.getItem("Value", "Secondary");
    axis.visible = true;
    axis.title.text = plan.yTitle;
    chart.legend.position = "Bottom";
  }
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
