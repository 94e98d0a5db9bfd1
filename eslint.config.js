import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import officeAddins from "eslint-plugin-office-addins";
import tseslint from "typescript-eslint";

/** Imports run one way: playground -> taskpane -> functions -> src. */
const mayNotImport = (folder, others) => ({
  files: [`${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns: others.map((other) => `**/${other}/**`) }] },
});

export default tseslint.config(
  { ignores: ["dist", "generated"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["taskpane/**", "playground/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  {
    files: ["taskpane/excel/**"],
    plugins: { "office-addins": officeAddins },
    rules: { "office-addins/no-empty-load": "error", "office-addins/no-office-initialize": "error" },
  },
  mayNotImport("src", ["functions", "generated", "taskpane", "playground"]),
  mayNotImport("functions", ["taskpane", "playground"]),
  mayNotImport("taskpane", ["playground"]),
);
