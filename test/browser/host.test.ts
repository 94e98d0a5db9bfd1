import assert from "node:assert/strict";
import { BMS } from "../../functions/index.js";
import { useBrowser } from "../support/browser.js";
import { near } from "../support/check.js";
import { beside, drive, errorsIn, eventually, under } from "../support/pane.js";
import { SWISS_TABLE } from "../support/samples.js";

describe("Excel's own ways", () => {
  const browser = useBrowser();
  const start = async () => drive(await browser.openAddin());
  const charts = (pane) => pane.page.evaluate(() => host.book.sheets.flatMap((sheet) => sheet.charts));

  async function premiums() {
    const pane = await start();
    await pane.open("Premium table");
    return pane;
  }

  /** A tariff of too many cells for a formula, ready to insert. */
  async function tariff(prepare?: () => unknown) {
    const pane = await start();
    await pane.put("Policies", BMS.SIMULATE(2000, 2));
    if (prepare) await pane.page.evaluate(prepare);
    await pane.open("Tariff");
    await pane.useSelection("Data");
    await pane.tick("zone");
    await pane.button("Fit").click();
    return pane;
  }

  it("enters each formula after those that it uses, and draws charts over results, with the planned series only", async () => {
    const pane = await start();
    await pane.page.evaluate(() => {
      host.book.guessedSeries = 3;
      host.restsBetweenResults = true;
    });
    await pane.open("Scale designer");
    await pane.insert();
    assert.deepEqual(await pane.page.evaluate(() => host.book.enteredTooSoon), []);
    const drawn = await charts(pane);
    assert.ok(drawn.length);
    for (const { hasNumbers, series } of drawn) assert.ok(hasNumbers && series.every(({ Name, x }) => Name && x));
  });

  it("waits for results before it looks for blocked spills", async () => {
    const pane = await premiums();
    await pane.field("Where to insert").selectOption("selection");
    await pane.page.evaluate(() => {
      host.book.sheet("Sheet1").merged.push(host.book.box("A12:Z13"));
      host.book.held = new Promise((resolve) => (window.release = resolve));
    });
    await pane.button("Insert").click();
    await pane.says("Waiting for the sheet to calculate");
    await pane.page.evaluate(() => release());
    await pane.says(/in the way of the formulas in Sheet1!/);
  });

  it("stops waiting in the end, still draws its charts, and warns of manual calculation", async () => {
    const pane = drive(await browser.visitAddin());
    await pane.open("Transition matrix");
    await pane.page.evaluate(() => {
      Object.assign(host.book, { held: new Promise(() => undefined), calculationMode: "Manual" });
    });
    await pane.button("Insert").click();
    await pane.says("Waiting for the sheet to calculate");
    await pane.page.clock.setFixedTime(Date.now() + 31_000);
    await pane.says(/Inserted.*still calculating Transitions!.*Calculation is set to manual/);
    assert.ok((await charts(pane))[0].series.length);
  });

  it("forgets the error of a cell that has recovered, and of no other", async () => {
    const pane = await start();
    const call = (years, address) =>
      pane.page.evaluate(
        (args) => host.callFunction("BMS.SIMULATE", [3, args[0]], args[1]).catch(() => 0),
        [years, address],
      );
    await call(-1, "Sheet1!A1");
    await call(-1, "Sheet1!H1");
    await pane.open("Formula errors");
    await pane.says("Sheet1!A1");
    await call(2, "Sheet1!A1");
    await pane.main.getByText("Sheet1!A1").waitFor({ state: "detached" });
    await pane.says("Sheet1!H1");
  });

  it("refuses a spill of over 2 MB, though its cells are within the limit", async () => {
    const pane = await start();
    const message = await pane.page.evaluate(() =>
      host.callFunction("BMS.PMF", [0.1, [new Array(400).fill(1)], new Array(400).fill([1])]).then(
        () => "",
        (error) => error.message,
      ),
    );
    assert.match(message, /over the limit of 2,000,000 bytes/);
  });

  it("warns of a chart that fails, removes it, and saves the run", async () => {
    const pane = await tariff();
    await pane.insert();
    const first = await charts(pane);
    await pane.page.evaluate((title) => (host.book.refusedChart = title), first[0].titleText);
    await pane.insert();
    await pane.says(/Not all the charts on .* were drawn/);
    assert.equal((await charts(pane)).length, 2 * first.length - 1);
    await pane.open("Saved runs");
    await eventually(async () => assert.equal(await pane.button("Refresh").count(), 2));
  });

  it("leaves out a table's totals row, however the table is picked", async () => {
    const pane = await start();
    await pane.put(
      "Sheet1",
      [...SWISS_TABLE, [21, 119_853]].map((row) => [...row, "x"]),
      2,
      0,
    );
    await pane.put("Counts", [...SWISS_TABLE, [21, 119_853]]);
    await pane.page.evaluate(() =>
      host.book.tables.push(
        { name: "Wide", showTotals: true, ...host.book.box("Sheet1!A3:C11") },
        { name: "Swiss", showTotals: true, ...host.book.box("Counts!A1:B9") },
      ),
    );
    await pane.open("Fit claim counts");
    const picks = [["Counts!A1:B9", "Swiss"], ["Sheet1!A:B", "Sheet1!A3:B10"], ["Counts!B9", "Swiss"]]; // prettier-ignore
    for (const [typed, taken] of picks) {
      await pane.field("Claim counts").fill(typed);
      await pane.page.keyboard.press("Enter");
      await eventually(async () => assert.equal(await pane.field("Claim counts").inputValue(), taken));
      await pane.says("Read 8 rows");
    }
    await pane.main.getByLabel(/^Negative binomial/).check();
    await pane.insert();
    const fit = BMS.NB_FIT(SWISS_TABLE);
    near(under(await pane.read("Claim counts"), "Negative binomial fit", fit), fit, 1e-8);
  });

  it("tells of a source's hidden rows, and will not refresh over a filter, even one set at the last moment", async () => {
    const pane = await tariff(() => host.book.filtered.push(host.book.box("Policies!A5:A9")));
    await pane.says(/Policies!A1:.* has hidden or filtered rows, and they are all used/);
    await pane.insert();
    const before = await pane.read("Tariff");
    assert.equal(beside(before, "Rows read"), 4000);
    await pane.open("Saved runs");
    await pane.button("Refresh").click();
    await pane.says(/not empty/);
    await pane.page.evaluate(() => host.book.filtered.push(host.book.box("Tariff!A10:A12")));
    for (const name of ["Overwrite", "Refresh"]) {
      await pane.button(name).click();
      await pane.says(/Tariff!.* has hidden or filtered rows.*Nothing was written/);
    }
    assert.deepEqual(await pane.read("Tariff"), before);
  });

  it("does not call values Complete if a filter came on while they were written", async () => {
    const pane = await tariff();
    await pane.page.evaluate(() => {
      const add = host.book.addSheet.bind(host.book);
      host.book.addSheet = (sheet) => (host.book.filtered.push({ ...host.book.box("A30:A31"), sheet }), add(sheet));
    });
    await pane.button(/^Insert/).click();
    await pane.says(/hidden or filtered rows.*do not use them/);
    assert.ok(!(await pane.read("Tariff")).flat().includes("Complete"));
  });

  it("finds the block around a cell on a protected sheet", async () => {
    const pane = await start();
    await pane.put("Policies", BMS.SIMULATE(300, 2), 2, 1);
    await pane.put("Policies", [["A footnote"]], 604, 1);
    const expected = await pane.page.evaluate(() => {
      host.book.sheet("Policies").isProtected = true;
      return host.book.region((host.book.selection = host.book.box("D100")));
    });
    await pane.open("Tariff");
    await pane.useSelection("Data");
    await pane.says(`Read 600 rows and ${expected.columns} columns`);
    assert.match(await pane.field("Data").inputValue(), /^Policies!B3:[A-Z]603$/);
  });

  it("writes formulas and numbers into cells that were formatted as Text", async () => {
    const pane = await premiums();
    await pane.page.evaluate(() => host.book.textFormats.push(host.book.box("Sheet1!A:Z")));
    await pane.field("Where to insert").selectOption("selection");
    await pane.insert();
    const cells = await pane.read("Sheet1");
    assert.equal(typeof beside(cells, "Years"), "number");
    assert.deepEqual([errorsIn(cells), cells.flat().filter((cell) => /^[=']/.test(cell))], [[], []]);
  });

  /** The office.js on npm predates undo groups, so this watches Excel.run itself. Lists the runs that are started. */
  async function insertWatched(hasGroups: boolean, refusesCharts = false) {
    const pane = await start();
    await pane.open("Transition matrix");
    await pane.page.evaluate(
      ([supported, refuses]) => {
        const run = Excel.run;
        const { requirements } = Office.context;
        const isSupported = requirements.isSetSupported.bind(requirements);
        requirements.isSetSupported = (set, version) => (version === "1.20" ? supported : isSupported(set, version));
        window.runs = [];
        Excel.run = async (...args) => {
          const isGroup = Boolean(args[0].mergeUndoGroup);
          runs.push(isGroup ? "group" : "single");
          if (isGroup && refuses) host.cannotUndo = "SetPosition";
          try {
            return await run(...args);
          } finally {
            if (isGroup) [host.cannotUndo, runs[runs.length]] = [undefined, "end"];
          }
        };
      },
      [hasGroups, refusesCharts],
    );
    await pane.insert();
    await pane.page.waitForFunction((supported) => !supported || runs.includes("end"), hasGroups);
    return { pane, runs: (await pane.page.evaluate(() => runs)).join(" ") };
  }

  it("makes an insertion one undo step, only where the host can", async () => {
    assert.match((await insertWatched(true)).runs, /^(single )*group end$/);
    assert.doesNotMatch((await insertWatched(false)).runs, /group/);
  });

  it("finishes outside the group when a call cannot be undone", async () => {
    const { pane, runs } = await insertWatched(true, true);
    assert.match(runs, /group end single/);
    const drawn = await charts(pane);
    assert.ok(drawn.length && drawn.every(({ place }) => place));
  });
});
