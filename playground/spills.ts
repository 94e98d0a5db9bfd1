/** Teaches Univer the spill reference A1#, which it parses but does not evaluate. */
import type { IRange } from "@univerjs/core";
import {
  ErrorType,
  ErrorValueObject,
  SuffixNodeFactory,
  type BaseReferenceObject,
  type FunctionVariantType,
} from "@univerjs/preset-sheets-core";

function spillOf(anchor: BaseReferenceObject): IRange | undefined {
  const { startRow, startColumn } = anchor.getRangePosition();
  // An anchor that was recalculated in this pass has left its earlier spill behind.
  const isFresh = anchor.getCurrentRuntimeSheetData()?.getValue(startRow, startColumn);
  const spills = isFresh
    ? anchor.getCurrentRuntimeActiveArrayFormulaRange()
    : anchor.getCurrentActiveArrayFormulaRange();
  return spills?.[startRow]?.[startColumn];
}

function wholeSpill(value: FunctionVariantType): FunctionVariantType {
  const anchor = value as BaseReferenceObject;
  if (!value.isReferenceObject() || !anchor.isCell()) return ErrorValueObject.create(ErrorType.REF);
  const spill = spillOf(anchor);
  if (!spill || anchor.getFirstCell().isError()) return anchor;
  const corner = {
    startRow: spill.endRow,
    endRow: spill.endRow,
    startColumn: spill.endColumn,
    endColumn: spill.endColumn,
  };
  return anchor.unionBy(
    Object.assign(Object.create(anchor), { getRangePosition: () => corner }),
  ) as FunctionVariantType;
}

export function supportSpillReferences(): void {
  const { prototype } = SuffixNodeFactory;
  const create = prototype.checkAndCreateNodeType;
  prototype.checkAndCreateNodeType = function (...args) {
    const node = create.apply(this, args);
    // The method is a private stub, so the version of Univer is pinned, and a browser test covers this.
    return node && Object.assign(node, { _handlerPound: wholeSpill });
  };
}
