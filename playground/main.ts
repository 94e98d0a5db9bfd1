/** The playground: a spreadsheet in the browser with the BMS functions, and the pane beside it. */
import { Desk } from "./desk/desk.js";
import { showToolbar } from "./desk/toolbar.js";
import "./playground.css";

const [toolbar, grid, pane] = ["toolbar", "grid", "pane"].map((id) => document.getElementById(id) as HTMLElement);
const desk = new Desk({ grid, pane });
showToolbar(toolbar, desk);

addEventListener("beforeunload", (event) => {
  if (desk.isAtRisk) event.preventDefault();
});

// Left to itself, the browser would leave the page for a dropped file.
for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(
    type,
    (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) void desk.openFiles([...event.dataTransfer.files]);
    },
    { capture: true },
  );
}

// For the browser's console and for tests.
Object.defineProperty(window, "playground", { get: () => desk.spreadsheet });
void desk.start();
