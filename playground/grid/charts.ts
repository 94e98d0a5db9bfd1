/** The workbook's charts. They follow their cells and sheets, and every change to them can be undone. */
import {
  CommandType,
  DisposableCollection,
  ICommandService,
  IUndoRedoService,
  type ICommandInfo,
  type IDisposable,
  type IMutationInfo,
  type Injector,
} from "@univerjs/core";
import {
  EffectRefRangId,
  handleDefaultRangeChangeWithEffectRefCommands,
  SheetInterceptorService,
} from "@univerjs/preset-sheets-core";
import type { FWorkbook } from "@univerjs/sheets/facade";
import { fail, shown } from "../../src/errors.js";
import type { SheetChart } from "../../taskpane/workbook/workbook.js";
import { showCharts } from "./chart-layer.js";
import { moveChart, type Move } from "./chart-moves.js";
import { rangeOf } from "./view.js";

export interface NamedChart extends SheetChart {
  /** The name that it was drawn under. */
  name: string;
}

export interface SheetCharts extends IDisposable {
  /** Replaces the sheet's charts of this name. */
  draw(sheet: string, name: string, charts: SheetChart[]): Promise<void>;
  /** With the sheets' present names and the cells' present places. */
  all(): NamedChart[];
  /** Replaces them all, as when a workbook is opened. It is no step of Undo. */
  restore(charts: NamedChart[]): void;
  /** Calls the listener when `all` has changed, until the returned function is called. */
  subscribe(listener: () => void): () => void;
}

const SET_CHARTS = "bonus-malus.mutation.set-charts";
const { InsertRowCommandId, InsertColCommandId, RemoveRowCommandId, RemoveColCommandId } = EffectRefRangId;
/** A chart's place follows these alone, and its data also follows cells that are cut, dragged or shifted. */
const RESIZING: string[] = [InsertRowCommandId, InsertColCommandId, RemoveRowCommandId, RemoveColCommandId];
const MOVING: string[] = Object.values(EffectRefRangId).filter((id) => id !== EffectRefRangId.ReorderRangeCommandId);

/** The sheets that a command takes cells from and to, where it names them. */
interface Sheets {
  subUnitId?: string;
  fromSubUnitId?: string;
  toSubUnitId?: string;
}

export function sheetCharts(injector: Injector, book: FWorkbook): SheetCharts {
  const commands = injector.get(ICommandService);
  const listeners = new Set<() => void>();
  /** Their boxes hold sheets' ids, which survive a new name, and a deletion that is undone. */
  let held: NamedChart[] = [];
  let announced = "[]";

  const moved = (charts: NamedChart[], move: Move, movePlace?: Move): NamedChart[] =>
    charts.flatMap((chart) => moveChart(chart, move, movePlace) ?? []);
  const withId: Move = (box) => {
    const sheet = book.getSheetByName(box.sheet)?.getSheetId();
    return sheet ? { ...box, sheet } : undefined;
  };
  const withName: Move = (box) => {
    const sheet = book.getSheetBySheetId(box.sheet)?.getSheetName();
    return sheet ? { ...box, sheet } : undefined;
  };
  const all = (): NamedChart[] => moved(held, withName);
  const setting = (charts: NamedChart[]): IMutationInfo => ({
    id: SET_CHARTS,
    params: { unitId: book.getId(), charts },
  });

  function set(charts: NamedChart[]): void {
    commands.syncExecuteCommand(SET_CHARTS, setting(charts).params);
  }

  function change(charts: NamedChart[]): void {
    if (JSON.stringify(charts) === JSON.stringify(held)) return;
    injector
      .get(IUndoRedoService)
      .pushUndoRedo({ unitID: book.getId(), undoMutations: [setting(held)], redoMutations: [setting(charts)] });
    set(charts);
  }

  function follow(command: ICommandInfo): { undos: IMutationInfo[]; redos: IMutationInfo[] } {
    if (!held.length || !MOVING.includes(command.id)) return { undos: [], redos: [] };
    const {
      subUnitId = book.getActiveSheet().getSheetId(),
      fromSubUnitId: from = subUnitId,
      toSubUnitId: to = from,
    } = command.params as Sheets;
    const move: Move = (box) => {
      if (box.sheet !== from) return box;
      const range = handleDefaultRangeChangeWithEffectRefCommands(rangeOf(box), command);
      if (!range) return undefined;
      const { startRow: row, startColumn: column, endRow, endColumn } = range;
      const sheet = row === box.row && column === box.column ? from : to;
      return { sheet, row, column, rows: endRow - row + 1, columns: endColumn - column + 1 };
    };
    const next = moved(held, move, RESIZING.includes(command.id) ? move : (place) => place);
    return { undos: [setting(held)], redos: [setting(next)] };
  }

  const parts = new DisposableCollection();
  parts.add(
    commands.registerCommand({
      id: SET_CHARTS,
      type: CommandType.MUTATION,
      handler: (_, params) => Boolean((held = (params as { charts: NamedChart[] }).charts)),
    }),
  );
  parts.add(injector.get(SheetInterceptorService).interceptCommand({ getMutations: follow }));
  parts.add(
    commands.onCommandExecuted(({ id }) => {
      if (id !== SET_CHARTS && !/^sheet\.mutation\.(insert-sheet|remove-sheet|set-worksheet-name)$/.test(id)) return;
      if (announced !== (announced = JSON.stringify(all()))) for (const listener of listeners) listener();
    }),
  );
  parts.add(
    showCharts(
      injector,
      book,
      () => held,
      (chart) => change(held.filter((other) => other !== chart)),
    ),
  );

  return {
    async draw(sheet, name, charts) {
      const id = book.getSheetByName(sheet)?.getSheetId() ?? fail(`There is no sheet ${shown(sheet)}.`);
      const drawn = charts.map(
        (chart) => moveChart({ ...chart, name }, withId) ?? fail(`The cells of ${shown(chart.title)} are gone.`),
      );
      change([...held.filter((old) => old.name !== name || old.place.sheet !== id), ...drawn]);
    },
    all,
    restore: (charts) => set(moved(charts, withId)),
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    dispose: () => parts.dispose(),
  };
}
