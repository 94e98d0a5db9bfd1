import assert from "node:assert/strict";
import { useBrowser } from "../support/browser.js";
import { near } from "../support/check.js";
import { holdFrames, releaseFrames } from "../support/frames.js";
import { drive, eventually, type Pane } from "../support/pane.js";

const box = (row, column, rows = 1, columns = 1) => ({ sheet: "Mine", row, column, rows, columns });
const CHART = {
  kind: "line",
  title: "Premiums",
  xTitle: "Year",
  yTitle: "Premium",
  logarithmic: false,
  x: box(1, 0, 4),
  series: [{ name: "A", values: box(1, 1, 4) }],
  place: box(4, 3, 12, 4),
};

describe("the playground's grid", () => {
  const browser = useBrowser();
  let pane: Pane;
  /** Runs a function of the active sheet and its workbook, in the page. */
  const onSheet = (work, argument?) =>
    pane.page.evaluate(
      `{ const book = playground.api.getActiveWorkbook(); (${work})(book.getActiveSheet(), book, ${JSON.stringify(argument)}) }`,
    );
  const edit = (work, argument?) => onSheet(`async (...all) => void (await (${work})(...all))`, argument);
  const select = (address) => edit((sheet, _, at) => sheet.getRange(at).activate(), address);
  const press = (key) => pane.page.keyboard.press(key);
  const region = () => pane.page.evaluate(() => document.activeElement.closest("#grid, #pane, #toolbar")?.id);
  const undo = () => pane.page.evaluate(() => playground.api.undo());
  const becomes = (read, expected) => eventually(async () => assert.deepEqual(await read(), expected));
  /** Where a cell is on the page, before any scrolling or zooming. */
  const cornerOf = (address) =>
    onSheet((sheet, _, at) => {
      const canvas = document.querySelector("#grid canvas[id^=univer-sheet-main]").getBoundingClientRect();
      const { x, y } = sheet.getRange(at).getCellRect();
      return [canvas.x + x, canvas.y + y];
    }, address);

  beforeEach(async () => {
    pane = drive(await browser.openPlayground());
    await pane.put("Mine", [["Year", "A"], ...[1, 2, 3, 4].map((year) => [year, 10 * year])]);
  });

  it("keeps a chart on its cells, up to date, until it is removed", async () => {
    const { page } = pane;
    const figure = page.getByRole("figure", { name: "Premiums" });
    const all = () => page.evaluate(() => playground.charts.all().filter(({ name }) => name === "Run"));
    const isAt = (corner) =>
      eventually(async () => near(Object.values(await figure.boundingBox()).slice(0, 2), corner, 1e-3));
    const strokes = async () => (await figure.locator("path").getAttribute("d")).match(/[ML]/g).join("");
    for (const title of ["Replaced", "Premiums"])
      await page.evaluate((chart) => playground.charts.draw("Mine", "Run", [chart]), { ...CHART, title });
    assert.deepEqual(await all(), [{ ...CHART, name: "Run" }]);
    const [x, y] = await cornerOf("D5");
    await isAt([x, y]);
    await becomes(strokes, "MLLL");
    await pane.put("Mine", [[{ formula: "=1/0" }]], 3, 1);
    await becomes(strokes, "MLM");
    await pane.put("Mine", [["text"]], 1, 0);
    await becomes(strokes, "MM");

    await edit((sheet) => sheet.setFrozenRows(2));
    await page.mouse.move(x + 50, y + 50);
    await page.mouse.wheel(0, 100);
    await isAt([x, y - 100]);
    const covers = (at) => page.evaluate((point) => Boolean(document.elementFromPoint(...point).closest("figure")), at);
    const [, line] = await cornerOf("A3");
    assert.deepEqual([await covers([x + 9, line - 3]), await covers([x + 9, line + 3])], [false, true]);
    await page.mouse.wheel(0, -100);
    await isAt([x, y]);
    const { width } = await figure.boundingBox();
    await edit((sheet) => sheet.zoom(0.5));
    await becomes(async () => (await figure.boundingBox()).width, width / 2);
    await edit((sheet) => sheet.zoom(1));

    await edit((sheet) => sheet.insertRows(2, 2).insertColumns(0, 1).setName("Ours"));
    const [moved] = await all();
    assert.deepEqual(
      [moved.x, moved.place],
      [box(1, 1, 6), box(6, 4, 12, 4)].map((at) => ({ ...at, sheet: "Ours" })),
    );
    await isAt(await cornerOf("E7"));
    for (const spoil of [
      () => edit((sheet) => sheet.deleteRows(0, 3)),
      () => edit((sheet) => sheet.deleteColumns(2, 1)),
      () => edit((sheet) => sheet.getRange("B:C").activate() && sheet.moveColumns(sheet.getRange("B:C"), 12)),
      () => figure.getByRole("button", { name: "Remove the chart Premiums" }).click(),
      () => press("Control+Alt+5").then(() => press("Delete")),
      () => edit((sheet, book) => book.deleteSheet(sheet)),
    ]) {
      await figure.waitFor();
      await select("B1");
      await spoil();
      assert.notDeepEqual(await all(), [moved], String(spoil));
      await undo();
      assert.deepEqual(await all(), [moved], String(spoil));
      assert.equal((await pane.read("Ours"))[0][1], "Year");
    }
    await pane.put("Other", [[1]]);
    await figure.waitFor({ state: "detached" });
    assert.deepEqual(await all(), [moved]);
  });

  it("refuses a chart on a sheet that is gone, or of its cells", async () => {
    const draw = (sheet, chart) => pane.page.evaluate((all) => playground.charts.draw(...all), [sheet, "Run", [chart]]);
    await assert.rejects(draw("Gone", CHART), /There is no sheet "Gone"/);
    await assert.rejects(draw("Mine", { ...CHART, x: { ...CHART.x, sheet: "Gone" } }), /cells of "Premiums" are gone/);
  });

  it("stops a large insertion whose sheet is deleted on the way", async () => {
    const insertion = pane.page.evaluate(() => {
      const { book, workbook, api } = playground;
      const watching = api.addEvent(api.Event.CommandExecuted, ({ id }) => {
        if (id !== "sheet.mutation.set-range-values") return;
        watching.dispose();
        book.deleteSheet(book.getSheetByName("Mine"));
      });
      return workbook.write([{ at: { sheet: "Mine", row: 9, column: 0 }, cells: Array(900).fill(Array(9).fill(1)) }]);
    });
    await assert.rejects(insertion, /Its sheet is gone/);
  });

  it("removes a chart that has moved since the last frame", async () => {
    const { page } = pane;
    await page.evaluate((chart) => playground.charts.draw("Mine", "Run", [chart]), CHART);
    await page.getByRole("figure", { name: "Premiums" }).waitFor();
    await holdFrames(page);
    await edit((sheet) => sheet.insertRows(0, 2));
    for (const key of ["Control+Alt+5", "Delete"]) await press(key);
    assert.deepEqual(await page.evaluate(() => playground.charts.all()), []);
  });

  it("paints unformatted numbers to fit, and keeps their digits", async () => {
    await pane.page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.painted = new Set();
      CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        window.painted.add(text);
        fillText.call(this, text, ...rest);
      };
    });
    await edit((sheet) => sheet.setColumnWidth(3, 200).setColumnWidth(4, 50).setColumnWidth(5, 28));
    await pane.put(
      "Mine",
      [
        [86.93486821234, 86.93486821234, 123456],
        [{ formula: "={2;1E-13}/3" }, "", ""],
      ],
      0,
      3,
    );
    await eventually(async () => {
      const painted = await pane.page.evaluate(() => [...window.painted].join(" "));
      for (const text of [/ 86.93486821 /, / 86.93\d? /, / ##+ /, / 0.666666667 /, / 3.33333E-14 /])
        assert.match(` ${painted} `, text);
    });
    assert.equal((await pane.read("Mine"))[0][4], 86.93486821234);

    for (const format of ["General", "0.00", "0.0%"]) {
      await pane.put("Mine", [[0.123456789012345]], 8, 0);
      await edit((sheet, _, pattern) => sheet.getRange("A9").setNumberFormat(pattern), format);
      const [x, y] = await cornerOf("A9");
      await pane.page.mouse.dblclick(x + 20, y + 10);
      await becomes(() => onSheet((_, book) => book.isCellEditing()), true);
      for (const key of [...Array(24).fill("ArrowLeft"), "-", "Enter"])
        await pane.page.keyboard.press(key, { delay: 20 });
      await eventually(async () => near((await pane.read("Mine"))[8][0], -0.123456789012345, 1e-16));
    }
  });

  it("shows why a formula fails at its cell, until it recovers", async () => {
    const tip = () => pane.page.locator(".error-tip").textContent();
    const message = "BMS.STEP_SCALE: levels: -9 must be 2 or more.";
    await pane.put(
      "Mine",
      [[-9, { formula: '=BMS.STATIONARY(BMS.STEP_SCALE(D2,1,3),BMS.MODEL("poisson",0.1))' }]],
      1,
      3,
    );
    await pane.put("Mine", [[{ formula: "=BMS.STEP_SCALE(-7,1,3)" }]], 1, 6);
    await becomes(tip, message.replace("9", "7"));
    await select("D2");
    await becomes(tip, "");
    await press("F6");
    await press("Shift+F6");
    await press("ArrowRight");
    await becomes(tip, message);

    await edit((sheet) => sheet.insertRows(0, 2).setName("Ours"));
    await select("E2");
    await becomes(tip, "");
    for (const [address, text] of [
      ["G4", message.replace("9", "7")],
      ["A9", ""],
      ["E4", message],
    ]) {
      const [x, y] = await cornerOf(address);
      await pane.page.mouse.move(x + 20, y + 10, { steps: 3 });
      await becomes(tip, text);
    }
    await select("E4");
    await edit((sheet) => sheet.getRange("D4").setValue(9));
    await becomes(async () => (await pane.read("Ours"))[3][4], "Level");
    await becomes(tip, "");
  });

  it("moves between the grid and the pane with F6, and keeps their keys apart", async () => {
    const { page } = pane;
    const cells = async () => (await pane.read("Mine", 5)).map((row) => row.slice(0, 2));
    const before = await cells();
    await pane.open("Functions");
    const search = pane.main.locator("input").first();
    await search.fill("glm");
    await press("Shift+F6");
    assert.equal(await region(), "grid");
    await press("Control+C");
    await press("Control+F6");
    assert.ok(await search.evaluate((input) => input === document.activeElement));
    assert.equal(await page.locator("#pane.focused-region").count(), 1);
    const keys = ["ArrowDown", "Control+A", "Delete", "Control+V", "Control+Z", "Control+Z", "x"];
    for (const key of keys) await press(key);
    await pane.button("Back").focus();
    for (const key of keys) await press(key);
    assert.deepEqual(await cells(), before);
    assert.deepEqual(await page.evaluate(() => playground.workbook.selection()), box(0, 0));

    for (const next of ["toolbar", "grid"]) {
      await press("F6");
      assert.equal(await region(), next);
    }
    await page.keyboard.type("77", { delay: 20 });
    await press("Enter");
    await becomes(async () => (await cells())[0][0], 77);
  });

  for (const way of ["F6", "a click"])
    it(`keeps an open entry, and the focus where ${way} put it, when the frames come late`, async () => {
      const { page } = pane;
      await pane.open("Functions");
      const search = pane.main.locator("input").first();
      await search.fill("glm");
      await press("Shift+F6");
      const { x, y } = await search.boundingBox();
      await holdFrames(page);
      await press("8");
      await becomes(() => onSheet((_, book) => book.isCellEditing()), true);
      await (way === "F6" ? press("F6") : page.mouse.click(x + 9, y + 9));
      await releaseFrames(page, 4);
      assert.equal(await region(), "pane");
      for (const key of ["End", "Backspace", "Enter"]) await press(key);
      assert.equal(await search.inputValue(), "gl");

      for (const key of ["Shift+F6", "9", "Enter"]) await press(key);
      await becomes(async () => (await pane.read("Mine", 1))[0][0], 89);
    });

  it("lets a click or Tab take the focus back to an open entry", async () => {
    const { page } = pane;
    const [x, y] = await cornerOf("A1");
    await page.mouse.dblclick(x + 20, y + 10);
    await becomes(() => onSheet((_, book) => book.isCellEditing()), true);
    await press("F6");
    assert.equal(await region(), "pane");
    await page.mouse.click(x + 20, y + 10);
    await becomes(region, "grid");

    await press("Shift+F6");
    await page.locator("#toolbar button").last().focus();
    await press("Tab");
    assert.equal(await region(), "grid");
  });
});
