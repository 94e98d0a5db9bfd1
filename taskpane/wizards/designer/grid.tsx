/** The rules of a scale as a grid of inputs. The arrow keys and Enter move up and down a column. */
import { Button } from "@fluentui/react-components";
import type { KeyboardEvent, ReactElement } from "react";
import type { Cell, Table } from "../../../functions/cells/cell.js";

const [PREMIUM, ENTRY, FIRST_RULE] = [1, 2, 3];
/** More inputs than this make the pane slow, and are easier to edit in the sheet. */
const MOST_CELLS = 2500;

function moveFocus({ key, currentTarget }: KeyboardEvent<HTMLInputElement>, column: number): void {
  const row = currentTarget.closest("tr");
  const next =
    key === "ArrowUp"
      ? row?.previousElementSibling
      : key === "ArrowDown" || key === "Enter"
        ? row?.nextElementSibling
        : null;
  next?.children[column]?.querySelector("input")?.select();
}

function withColumns([header, ...rows]: Table, count: number): Table {
  const claims = Array.from({ length: count }, (_, k) => (k === count - 1 ? `${k}+` : k));
  const resized = rows.map((row) => [...row, row[row.length - 1]].slice(0, FIRST_RULE + count));
  return [[...header.slice(0, FIRST_RULE), ...claims], ...resized];
}

function withLevel(table: Table): Table {
  const last = table[table.length - 1];
  const name = typeof last[0] === "number" || /^\d+$/.test(last[0]) ? Number(last[0]) + 1 : `Level ${table.length}`;
  return [...table, [name, last[PREMIUM], "", last[0], ...last.slice(FIRST_RULE + 1).map(() => name)]];
}

/** Rules that led to the last level lead to the one before it. */
function withoutLevel(table: Table): Table {
  const [gone, heir] = [table[table.length - 1][0], table[table.length - 2][0]];
  return table
    .slice(0, -1)
    .map((row, r) => row.map((cell, c) => (r > 0 && c >= FIRST_RULE && String(cell) === String(gone) ? heir : cell)));
}

export function RulesGrid({ table, onChange }: { table: Table; onChange(table: Table): void }): ReactElement {
  const [header, ...rows] = table;
  const count = header.length - FIRST_RULE;
  if (rows.length * header.length > MOST_CELLS)
    return <p className="hint">This scale is too large for the grid. Insert it, and edit it in the sheet.</p>;
  const edit = (change: (cell: Cell, row: number, column: number) => Cell): void =>
    onChange([header, ...rows.map((row, r) => row.map((cell, c) => change(cell, r, c)))]);
  const widths = header.map((_, c) => Math.min(24, Math.max(2, ...rows.map((row) => String(row[c]).length))));
  const labelOf = (c: number): string => (c < FIRST_RULE ? String(header[c]) : `After ${header[c]} claims`);
  return (
    <>
      <div className="scroll rules">
        <table>
          <thead>
            <tr>
              {header.map((cell, c) => (
                <th key={c}>{cell}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, r) => (
              <tr key={r}>
                {row.map((cell, c) => (
                  <td key={c}>
                    {c === ENTRY ? (
                      <input
                        type="radio"
                        name="entry"
                        aria-label={`Entry, row ${r + 1}`}
                        checked={cell !== ""}
                        onChange={() => edit((old, i, j) => (j === ENTRY ? (i === r ? "x" : "") : old))}
                      />
                    ) : (
                      <input
                        aria-label={`${labelOf(c)}, row ${r + 1}`}
                        value={cell}
                        style={{ width: `${widths[c] + 0.5}ch` }}
                        onKeyDown={(event) => moveFocus(event, c)}
                        onChange={({ target }) => edit((old, i, j) => (i === r && j === c ? target.value : old))}
                      />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">Each numbered column gives the next level after so many claims.</p>
      <div className="row">
        <Button size="small" onClick={() => onChange(withLevel(table))}>
          Add a level
        </Button>
        <Button size="small" disabled={rows.length < 3} onClick={() => onChange(withoutLevel(table))}>
          Remove last level
        </Button>
        <Button size="small" onClick={() => onChange(withColumns(table, count + 1))}>
          Add a column
        </Button>
        <Button size="small" disabled={count < 3} onClick={() => onChange(withColumns(table, count - 1))}>
          Remove last column
        </Button>
      </div>
    </>
  );
}

export function withPremiums([header, ...rows]: Table, premiums: Cell[]): Table {
  return [
    header,
    ...rows.map((row, r) =>
      row.map((cell, c) =>
        c === PREMIUM && typeof premiums[r] === "number" ? Math.round(10 * premiums[r]) / 10 : cell,
      ),
    ),
  ];
}
