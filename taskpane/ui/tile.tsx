import type { ReactElement } from "react";

/** A wide button with a title and a line that says what it is for. */
export function Tile({ title, purpose, onClick }: { title: string; purpose: string; onClick(): void }): ReactElement {
  return (
    <button type="button" className="tile" onClick={onClick}>
      <b>{title}</b> <span>{purpose}</span>
    </button>
  );
}
