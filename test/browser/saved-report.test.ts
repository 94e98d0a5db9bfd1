import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { BMS } from "../../functions/index.js";
import { useBrowser } from "../support/browser.js";
import { driveDesk } from "../support/desk.js";
import { needLibreOffice, valuesInLibreOffice } from "../support/libreoffice.js";
import { errorsIn, eventually } from "../support/pane.js";

const REPORT = ["Summary", "1 Data", "2 Tariff", "3 Scale", "4 Back-test", "5 Impact", "6 Policies"];
const asFile = (name: string, contents: string | Buffer) => ({ name, mimeType: "", buffer: Buffer.from(contents) });

/** The cells that hold something, but for the sentences that a copy of values rewords. */
const filled = (rows: unknown[][], wordsToo = false) =>
  rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) =>
      (cell ?? "") === "" || (!wordsToo && row < 12 && !column && /\.$|shaded|Values/.test(cell))
        ? []
        : [[row, column, cell]],
    ),
  );

describe("the playground's files", () => {
  const browser = useBrowser();
  let saved: { bytes: Buffer; sheets: Record<string, unknown[][]> };

  it("does the guided job, finds it whole after a reload, saves it, and opens the file to the same values", async () => {
    const desk = driveDesk(await browser.openPlayground());
    const rows = BMS.SIMULATE(3000, 6, 4).filter(([id, year], i) => !i || year - 2021 <= Number(id.slice(1)) % 8);
    const book = asFile("book.csv", rows.map((row) => row.join(",")).join("\n"));
    await desk.open("Design a scale for my book");
    await desk.main.locator("input[type=file]").setInputFiles(book);
    for (const title of ["Tariff", "Scale", "Back-test", "Impact"]) await desk.button(`Next: ${title}`).click();
    await desk.insert();
    await desk.ready();
    await desk.kept();
    const charts = () => desk.page.evaluate(() => playground.contents().charts);
    const [before, drawn] = [await desk.everything(), await charts()];
    assert.deepEqual(Object.keys(before).slice(1), REPORT);
    assert.deepEqual(errorsIn(Object.values(before).flat()), []);
    assert.ok(before["6 Policies"].length > 1000 && drawn.length > 4);

    // Saving at once must wait for the formulas, which a reload calculates again.
    await desk.page.reload();
    await desk.kept();
    const download = desk.page.waitForEvent("download");
    await desk.press("Save as .xlsx");
    assert.equal((await download).suggestedFilename(), "Workbook.xlsx");
    const bytes = readFileSync(await (await download).path());
    assert.deepEqual([await desk.everything(), await charts()], [before, drawn]);
    const parts = Object.keys(unzipSync(bytes));
    assert.equal(parts.filter((name) => /charts\/chart\d+\.xml$/.test(name)).length, drawn.length);

    await desk.page.evaluate(() => playground.book.getSheetByName("1 Data").insertRows(0, 2).setName("Mine"));
    await desk.open("Saved runs");
    await desk.main.locator("input[type=file]").setInputFiles(book);
    await desk.button("Refresh").click();
    await desk.says("The data has not changed");
    await desk.button("Overwrite").click();
    await desk.says(/^Inserted/);
    assert.deepEqual((await desk.sheetNames()).slice(1), REPORT.with(1, "Mine"));
    assert.equal((await desk.read("Mine"))[2][0], before["1 Data"][0][0]);

    await desk.toolbar.locator("input[type=file]").setInputFiles(asFile("Report.xlsx", bytes));
    await desk.tells(/Opened Report\.xlsx\. "Workbook" is under Workbooks/);
    await desk.tells(new RegExp(`${drawn.length} charts`));
    assert.equal(await desk.page.evaluate(() => playground.book.getActiveSheet().getSheetName()), "Summary");
    const sheets = await desk.everything();
    assert.deepEqual(Object.keys(sheets), Object.keys(before));
    for (const name of Object.keys(before)) assert.deepEqual(filled(sheets[name]), filled(before[name]), name);
    assert.match(before["3 Scale"].join(), /shaded cells/);
    assert.match(sheets["3 Scale"].join(), /editing a cell changes no result/);
    saved = { bytes, sheets };
  });

  it("saved a report that LibreOffice opens to the same values", function () {
    needLibreOffice(this);
    const theirs = valuesInLibreOffice(saved.bytes);
    assert.deepEqual([...theirs.keys()], Object.keys(saved.sheets));
    for (const [name, rows] of theirs) {
      const [ours, found] = [filled(saved.sheets[name], true), filled(rows, true)];
      assert.equal(found.length, ours.length, name);
      ours.forEach(([row, column, value], i) => {
        // It writes 15 digits, and no more than 20 decimals.
        const isSame = typeof value === "number" && Math.abs(found[i][2] - value) <= 1e-14 * Math.abs(value) + 1e-20;
        assert.deepEqual(found[i], [row, column, isSame ? found[i][2] : value], name);
      });
    }
  });

  it("opens a dropped CSV file as a sheet, and loses nothing to a damaged file or to two at once", async () => {
    const desk = driveDesk(await browser.openPlayground());
    const drop = (...files: [string, string][]) =>
      desk.page.evaluate((all) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of all) dataTransfer.items.add(new File([text], name));
        document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      }, files);
    const csv: [string, string] = ["Sheet1.csv", "id;cost;note\n007;1,5;=1+1\n008;2,25;TRUE story"];
    await drop(csv);
    await desk.tells('as the sheet "Sheet1 2"');
    await desk.ready();
    const before = await desk.everything();
    assert.deepEqual(before["Sheet1 2"].slice(1), [
      ["007", 1.5, "=1+1"],
      ["008", 2.25, "TRUE story"],
    ]);
    await drop(["cut.xlsx", "PK\x03\x04 and no more"]);
    await desk.toolbar
      .getByRole("alert")
      .getByText(/cut\.xlsx.*damaged/)
      .waitFor();
    await drop(csv, csv);
    await desk.tells("Open one file at a time");
    await desk.press("New workbook");
    await drop(csv);
    await desk.tells("Wait for the work in hand");
    await desk.press("Cancel");
    await desk.kept();
    await desk.reload();
    await eventually(async () => assert.deepEqual(await desk.everything(), before));
  });
});
