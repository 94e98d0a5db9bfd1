import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { BMS } from "../../functions/index.js";
import { useBrowser } from "../support/browser.js";
import { near } from "../support/check.js";
import { driveDesk } from "../support/desk.js";
import { errorsIn, eventually, under } from "../support/pane.js";

const formatOne = () => JSON.parse(readFileSync("test/fixtures/playground-format-1.json", "utf8"));

describe("the playground's storage [slow]", () => {
  const browser = useBrowser();
  const open = async (...how) => driveDesk(await browser.visitPlayground(...how));
  const openEmpty = async () => driveDesk(await browser.openPlayground());

  it("keeps edits, inserted rows and a deleted sheet through a crash, and writes nothing on opening", async () => {
    const desk = await open();
    const long = Array.from({ length: 3000 }, (_, i) => [`00${i}`, i / 7, "=1+1"]);
    await desk.put("Long", long);
    await desk.kept();
    await desk.edit("Swiss counts", "Years", 7);
    await desk.page.evaluate(() => {
      playground.book.getSheetByName("Long").insertRows(600, 3);
      playground.book.deleteSheet(playground.book.getSheetByName("Sample portfolio, Claims"));
    });
    await desk.ready();
    await desk.kept();
    assert.equal(await desk.warnsOfLeaving(), false);
    const [before, stored] = [await desk.everything(), await desk.storage()];
    assert.deepEqual(before.Long.slice(603), long.slice(600));

    const crash = desk.page.waitForEvent("crash");
    (await desk.page.context().newCDPSession(desk.page)).send("Page.crash").catch(() => undefined);
    await crash;
    const again = await open(undefined, desk.page);
    await again.ready();
    assert.deepEqual(await again.everything(), before);
    await again.kept();
    assert.deepEqual(await again.storage(), stored);
  });

  it("asks before a new workbook, keeps the old one, and deletes only when told twice", async () => {
    const desk = await openEmpty();
    await desk.put("Mine", [["kept"]]);
    await desk.press("New workbook");
    await desk.press("Cancel");
    assert.equal(await desk.name(), "Workbook");
    await desk.press("New workbook");
    await desk.press("Start a new one");
    await eventually(async () => assert.deepEqual(await desk.sheetNames(), ["Sheet1"]));
    await desk.kept();
    await desk.toolbar.getByLabel("Workbook name").fill("<b>Motor</b>");
    await desk.press("Workbooks");
    await desk.press("Open Workbook");
    await eventually(async () => assert.equal((await desk.read("Mine"))[0][0], "kept"));
    for (const [answer, left] of [
      ["Cancel", 2],
      ["Delete", 1],
    ]) {
      await desk.kept();
      await desk.press("Workbooks");
      await desk.press("Delete <b>Motor</b>");
      await desk.press(answer);
      await desk.kept();
      const { labels, parts } = await desk.storage();
      assert.deepEqual([labels.length, new Set(parts.map(([[id]]) => id)).size], [left, left]);
    }
  });

  it("lets no tab overwrite another's changes", async () => {
    const first = await openEmpty();
    const second = await open(undefined, first.page);
    await first.put("First", [[1]]);
    await first.kept();
    await second.put("Second", [[2]]);
    await second.tells(/Another tab changed this workbook first.*"Workbook \(copy\)"/);
    await second.kept();
    for (const [desk, name, sheet] of [
      [first, "Workbook", "First"],
      [second, "Workbook (copy)", "Second"],
    ]) {
      await desk.reload();
      assert.deepEqual([await desk.name(), (await desk.sheetNames()).slice(1)], [name, [sheet]]);
      assert.equal(await desk.page.evaluate(() => playground.book.getActiveSheet().getSheetName()), sheet);
    }
  });

  it("keeps the open workbook when the chosen one was deleted in another tab", async () => {
    const desk = await openEmpty();
    await desk.press("New workbook");
    await desk.press("Start a new one");
    await eventually(async () => assert.equal(await desk.name(), "Workbook 2"));
    await desk.kept();
    const other = await open(undefined, desk.page);
    await desk.press("Workbooks");
    for (const button of ["Workbooks", "Delete Workbook", "Delete"]) await other.press(button);
    await eventually(async () => assert.equal((await other.storage()).labels.length, 1));
    await desk.press("Open Workbook");
    await desk.tells("That workbook has been deleted in another tab.");
    assert.equal(await desk.name(), "Workbook 2");
  });

  it("says when the code for files does not load, and saves once it does", async () => {
    const desk = await open((page) => page.route("**/files.*.js", (route) => route.abort()));
    await desk.press("Save as .xlsx");
    await desk.tells(/The workbook was not saved: the code for files did not load/);
    await desk.page.unroute("**/files.*.js");
    const [download] = await Promise.all([desk.page.waitForEvent("download"), desk.press("Save as .xlsx")]);
    assert.match(download.suggestedFilename(), /\.xlsx$/);
  });

  it("says when storage is full, leaves the last save whole, and goes on once there is room or it was cleared", async () => {
    let [devtools, origin] = [];
    const desk = await open(async (page) => {
      devtools = await page.context().newCDPSession(page);
      origin = browser.playgroundOrigin;
      await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 2e6 });
    });
    await desk.kept();
    const stored = await desk.storage();
    await desk.put(
      "Noise",
      Array.from({ length: 300 }, () => [`x${randomBytes(9000).toString("base64")}`]),
    );
    await desk.tells(/storage is full/);
    assert.equal(await desk.warnsOfLeaving(), true);
    assert.deepEqual(await desk.storage(), stored);

    await devtools.send("Storage.overrideQuotaForOrigin", { origin });
    await devtools.send("Storage.clearDataForOrigin", { origin, storageTypes: "indexeddb" });
    await desk.put("Later", [[1]]);
    await desk.kept();
    await desk.ready();
    const before = await desk.everything();
    await desk.reload();
    assert.deepEqual(await desk.everything(), before);
  });

  it("works where storage is refused, says so, and asks before it loses anything", async () => {
    const desk = await open((page) =>
      page.addInitScript(() => {
        for (const name of ["indexedDB", "sessionStorage"])
          Object.defineProperty(window, name, {
            get() {
              throw new DOMException("Access is denied.", "SecurityError");
            },
          });
      }),
    );
    await desk.tells(/refuses to store the workbook/);
    assert.equal(await desk.warnsOfLeaving(), true);
    await desk.press("New workbook");
    await desk.page.getByText(/could not keep its latest changes/).waitFor();
    await desk.press("Lose them");
    await eventually(async () => assert.deepEqual(await desk.sheetNames(), ["Sheet1"]));
  });

  it("opens format 1 whole, and leaves a damaged or later workbook as it is", async () => {
    const desk = await openEmpty();
    const { labels, parts } = formatOne();
    const copy = (id: string, format: number, change = (text: string) => text) => ({
      labels: [{ ...labels[0], id, name: id, format, savedAt: "2999-01-01T00:00:00.000Z" }],
      parts: parts.map(([[, key], text]) => [[id, key], change(text)]),
    });
    const others = [copy("Later", 2), copy("Cut", 1, (text) => text.slice(0, -5))];
    for (const added of [formatOne(), ...others]) await desk.storage(added);
    for (const [name, message] of [
      ["Later", /"Later" was kept by a later version/],
      ["Cut", /"Cut" is damaged/],
    ]) {
      await desk.press("Workbooks");
      await desk.press(`Open ${name}`);
      await desk.tells(message);
      assert.equal(await desk.name(), "Workbook");
    }
    const tab = await open(undefined, desk.page);
    await tab.tells(/It is left as it is/);
    await tab.kept();
    const now = await tab.storage();
    for (const { labels, parts } of others) {
      assert.deepEqual(
        now.labels.find(({ id }) => id === labels[0].id),
        labels[0],
      );
      assert.deepEqual(
        now.parts.filter(([[id]]) => id === labels[0].id),
        parts,
      );
    }

    await desk.press("Workbooks");
    await desk.press("Open Format 1");
    await eventually(async () => assert.equal(await desk.name(), "Format 1"));
    await desk.ready();
    const sheets = await desk.everything();
    assert.deepEqual(errorsIn(Object.values(sheets).flat()), []);
    assert.deepEqual(sheets.Mine[0].slice(0, 4), ["007", "=1+1", 0.1 + 0.2, true]);
    assert.equal(sheets.Mine[700][0], "far down");
    const fit = BMS.NB_FIT([96978, 9240, 704, 43, 9]);
    near(under(sheets.Mine, "Fit", fit), fit, 1e-12);
    const looks = await desk.page.evaluate(async () => {
      const sheet = playground.book.getSheetByName("Mine");
      return [
        sheet.getRange("C1").getNumberFormat(),
        sheet.getColumnWidth(0),
        sheet.getFrozenRows(),
        (await playground.workbook.named("Counts")).rows,
        playground.contents().charts.length > 0,
      ];
    });
    assert.deepEqual(looks, ["0.0%", 140, 1, 5, true]);
    await desk.open("Saved runs");
    const buffer = Buffer.from(BMS.SIMULATE(400, 3, 1).join("\n"));
    await desk.main.locator("input[type=file]").setInputFiles({ name: "policies.csv", mimeType: "text/csv", buffer });
    await desk.button("Refresh").click();
    await desk.says("The data has not changed");
  });
});
