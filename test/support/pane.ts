/** Drives the pane as a user does, and reads and writes the workbook behind it, in either host. */
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";

/** Tries a check until it passes: a sheet recalculates in its own time. */
export async function eventually(check: () => Promise<unknown>) {
  for (const giveUp = Date.now() + 45_000; ; await pause(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > giveUp) throw error;
    }
  }
}

/** Given a longer timeout, Playwright would soon look only twice a second. */
export const appears = (locator: Locator) => eventually(() => locator.first().waitFor({ timeout: 2000 }));

/** The place of the first cell that holds this text. */
export function find(cells, text: string) {
  const row = cells.findIndex((line) => line.includes(text));
  assert.ok(row >= 0, `No cell says ${text}`);
  return { row, column: cells[row].indexOf(text) };
}

/** The cells under a section's title, in the shape of `like`. */
export function under(cells, title: string, like) {
  const { row, column } = find(cells, title);
  return like.map((line, r) => line.map((_, c) => cells[row + 1 + r]?.[column + c] ?? ""));
}

export function beside(cells, label: string) {
  const { row, column } = find(cells, label);
  return cells[row][column + 1];
}

export const errorsIn = (cells) => cells.flat().filter((cell) => typeof cell === "object");

export function drive(page: Page) {
  const main = page.locator(".pane main:visible");
  const button = (name: string | RegExp) => page.locator(".pane").getByRole("button", { name, exact: true });
  const field = (label: string) => main.getByLabel(label, { exact: true });
  const says = (text: string | RegExp) => appears(main.getByText(text));

  /** Writes cells, on a new sheet if need be, and selects the first. */
  const put = (sheet: string, cells, row = 0, column = 0) =>
    page.evaluate(
      async ([at, json]) => {
        const values = JSON.parse(json);
        if (window.host) {
          if (!host.book.sheets.some(({ name }) => name === at.sheet)) host.book.addSheet(at.sheet);
          const entered = values.map((line) => line.map((cell) => (cell && cell.length ? `'${cell}` : cell)));
          host.book.write({ ...at, rows: values.length, columns: values[0].length }, entered);
          host.book.selection = { ...at, rows: 1, columns: 1 };
          return host.book.calculate().then(() => undefined);
        }
        const { workbook } = playground;
        if (!(await workbook.sheetNames()).includes(at.sheet)) await workbook.addSheet(at.sheet);
        await workbook.write([{ at, cells: values }]);
        await workbook.show(at);
      },
      [{ sheet, row, column }, JSON.stringify(cells)],
    );

  /** The values of a sheet, from A1. */
  const read = async (sheet: string, rows = 400) =>
    JSON.parse(
      await page.evaluate(
        async (box) => JSON.stringify(window.host ? host.book.values(box) : await playground.workbook.read(box)),
        { sheet, row: 0, column: 0, rows, columns: 100 },
      ),
    );

  return {
    page,
    main,
    button,
    field,
    says,
    put,
    read,
    async open(title: string) {
      if (await button("Back").count()) await button("Back").click();
      await button(new RegExp(`^${title}`)).click();
    },
    useSelection: (label: string) => button(`Use selection for ${label}`).click(),
    async tick(...labels: string[]) {
      for (const label of labels) await field(label).check();
    },
    async insert() {
      await button(/^Insert/).click();
      await says(/^Inserted on the sheet/);
    },
    /** Changes the input cell beside a label. */
    async edit(sheet: string, label: string, value) {
      const { row, column } = find(await read(sheet), label);
      await put(sheet, [[value]], row, column + 1);
    },
    /** A sheet of the stand-in, without its values. */
    sheet: (name: string) => page.evaluate((wanted) => ({ ...host.book.sheet(wanted), rows: undefined }), name),
    async fitsItsWidth() {
      const spill = await page.evaluate(() =>
        [document.documentElement, ...document.querySelectorAll("main")].map(
          (box) => box.scrollWidth - box.clientWidth,
        ),
      );
      assert.equal(Math.max(...spill), 0, "The pane scrolls sideways");
    },
  };
}

export type Pane = ReturnType<typeof drive>;
