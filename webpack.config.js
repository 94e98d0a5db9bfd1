import CopyPlugin from "copy-webpack-plugin";
import CustomFunctionsMetadataPlugin from "custom-functions-metadata-plugin";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlPlugin from "html-webpack-plugin";
import CssPlugin from "mini-css-extract-plugin";
import { resolve } from "node:path";

const target = "es2022";

/** What the add-in and the playground have in common. They share no output, so none of Univer can reach the add-in. */
function page(name, entry, html, plugins = []) {
  return {
    name,
    mode: "production",
    entry,
    output: {
      path: resolve("dist", name),
      // The manifest names the entry, so it keeps its name. The page asks for it with a hash, which defeats stale caches.
      filename: "[name].js",
      chunkFilename: "[name].[contenthash:8].js",
      clean: true,
    },
    resolve: { extensionAlias: { ".js": [".ts", ".tsx", ".js"] } },
    module: {
      rules: [
        { test: /\.tsx?$/, exclude: /node_modules/, loader: "esbuild-loader", options: { target } },
        { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
        // The Worker that saves files fetches it by name.
        { test: /\.wasm$/, type: "asset/resource", generator: { filename: "[name][ext]" } },
      ],
    },
    optimization: { minimizer: [new EsbuildPlugin({ target, css: true, legalComments: "eof" })] },
    plugins: [
      new HtmlPlugin({ ...html, hash: true }),
      new CssPlugin(),
      new CopyPlugin({ patterns: [{ from: "taskpane/assets/*.png", to: "assets/[name][ext]" }] }),
      ...plugins,
    ],
    cache: { type: "filesystem", buildDependencies: { config: [resolve("webpack.config.js")] } },
    performance: false,
    stats: "minimal",
  };
}

export default [
  page(
    "addin",
    { taskpane: "./taskpane/excel/main.ts" },
    { template: "taskpane/taskpane.html", filename: "taskpane.html" },
    [
      new CustomFunctionsMetadataPlugin({ input: "generated/excel.ts", output: "functions.json" }),
      new CopyPlugin({ patterns: ["manifest.xml", "taskpane/help.html", "generated/functions.html"] }),
    ],
  ),
  page("playground", { playground: "./playground/main.ts" }, { template: "playground/index.html" }),
];
