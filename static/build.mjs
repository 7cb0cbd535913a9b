// Builds dist/: hashed assets, the service worker, the print stylesheet, and assets.json, which the server reads.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { minify } from "terser";
import { licences } from "./licences.mjs";
import { pythonLibrary } from "./python-library.mjs";

const { browserslist } = JSON.parse(readFileSync("package.json", "utf8"));
// Indentation is no part of a page's template, and the minifier leaves it alone. `icon()` gives every icon its opening tag.
const unindented = {
  name: "unindented",
  setup({ onLoad }) {
    onLoad({ filter: /src.*\.ts$/ }, ({ path }) => ({ contents: readFileSync(path, "utf8").replace(/^ +/gm, ""), loader: "ts" }));
    onLoad({ filter: /lucide-static.*icons/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/\s*<svg[^>]*>/, "<svg>").replace(/>\s+(?=[<`])/g, ">").replace(/ \/>/g, "/>"),
    }));
  },
};
const common = {
  plugins: [unindented],
  // Their full texts are published as licences.txt.
  legalComments: "none",
  bundle: true,
  minify: true,
  outdir: "dist",
  target: browserslist.map((oldest) => oldest.replace(" >= ", "").replace("_saf", "")),
  define: { "process.env.NODE_ENV": '"production"' },
  loader: { ".woff2": "file", ".wasm": "file" },
  logLevel: "warning",
};
const sha256 = (content, encoding) => createHash("sha256").update(content).digest(encoding);
// Every phone keeps the first list, a station's browsers the second, only its desk the third, and only the demonstration the last.
const assets = { precache: [], station: [], runtime: [], demo: [] };

function publish(name, content, list) {
  const url = `/static/${name}`;
  writeFileSync(`dist/${name}`, content);
  if (![".woff2", ".png", ".zip"].includes(extname(name))) writeFileSync(`dist/${name}.gz`, gzipSync(content, { level: list === assets.runtime ? 6 : 9 }));
  list?.push({ url, revision: null, integrity: `sha256-${sha256(content, "base64")}` });
  return url;
}

function publishHashed(name, content, list = assets.precache) {
  assets[name] = publish(name.replace(".", `-${sha256(content, "hex").slice(0, 8)}.`), content, list);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

// A scanner's PDF may hold JPEG 2000 or JBIG2 pictures. pdf.js fetches these decoders by name when it meets one.
const pdfDecoders = `pdfjs-${JSON.parse(readFileSync("node_modules/pdfjs-dist/package.json", "utf8")).version}`;
mkdirSync(`dist/${pdfDecoders}`);
for (const name of ["openjpeg.wasm", "jbig2.wasm"]) publish(`${pdfDecoders}/${name}`, readFileSync(`node_modules/pdfjs-dist/wasm/${name}`));
common.define.PDF_DECODERS_URL = JSON.stringify(`/static/${pdfDecoders}/`);

// Each entry is one file, so that a cold start makes as few trips to the service worker as it can.
const hashed = { ...common, write: false, publicPath: "/static", external: ["/static/*"] };
const entries = ["src/widgets/qr-script.ts", "src/scanning/decoder.ts", "src/scanning/pdf-pages.ts", "src/sheet/sheet.ts", "src/alarms/listener.ts", "src/alarms/alarms.ts", "src/app/crew.ts", "src/app/first-frame.ts", "src/station/station.ts", "src/styles/screen.css", "src/styles/first-frame.css", "src/styles/app.css"];
const keptBy = { "src/styles/first-frame.css": null, "src/styles/app.css": null, "src/desk/desk.ts": assets.station, "src/desk/python-worker.ts": assets.runtime, "src/styles/desk-print.css": assets.runtime, "src/scanning/pdf-pages.ts": null, "src/demo/demo.ts": assets.demo, "src/demo/demo.css": assets.demo };
for (const entry of new Set([...entries, ...Object.keys(keptBy)])) {
  // An entry can name those that were built before it.
  const urls = ["qr-script", "decoder", "pdf-pages", "sheet", "listener", "alarms", "crew"].map((name) => [`${name.toUpperCase().replace("-", "_")}_URL`, JSON.stringify(assets[`${name}.js`] ?? "")]);
  const define = { ...common.define, ...Object.fromEntries(urls) };
  // Chrome compiles a classic script when it is cached, but a module only when it runs.
  const format = /scanning|sheet|worker/.test(entry) ? "esm" : "iife";
  for (const file of (await build({ ...hashed, entryPoints: [entry], define, format })).outputFiles) {
    // Terser is slow, so it takes only the script that a stranded crew waits for.
    const content = entry === "src/app/crew.ts" ? (await minify(file.text, { ecma: 2020, compress: { passes: 2 } })).code : file.contents;
    ([".js", ".css"].includes(extname(file.path)) ? publishHashed : publish)(basename(file.path), content, entry in keptBy ? keptBy[entry] : assets.precache);
  }
}

const pyodide = `pyodide-${JSON.parse(readFileSync("node_modules/pyodide/package.json", "utf8")).version}`;
mkdirSync(`dist/${pyodide}`);
for (const name of ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"]) {
  publish(`${pyodide}/${name}`, readFileSync(`node_modules/pyodide/${name}`), assets.runtime);
}
publishHashed("python-library.zip", await pythonLibrary(), assets.runtime);
assets.runtime = assets.runtime.filter(({ url }) => !assets.precache.some((kept) => kept.url === url));
assets.desk = { pyodide: `/static/${pyodide}/`, library: assets["python-library.zip"], worker: assets["python-worker.js"], print: assets["desk-print.css"] };

for (const icon of ["icon.svg", "icon-192.png", "icon-512.png"]) publishHashed(icon, readFileSync(`icons/${icon}`));
const manifest = JSON.parse(readFileSync("src/app.webmanifest", "utf8"));
for (const icon of manifest.icons) icon.src = assets[icon.src];
publishHashed("app.webmanifest", JSON.stringify(manifest));

await build({ ...common, entryPoints: ["src/worker/sw.ts"], format: "iife" });
// WeasyPrint reads this one from disk, and wants plain CSS.
await build({ ...common, entryPoints: ["src/styles/print.css"], minify: false });
// Each other script has a stylesheet of its own, which only a paper that needs it loads. Phones fetch none.
const scripts = ["latin-ext", "arabic", "bengali", "gujarati", "gurmukhi", "kannada", "malayalam", "meetei-mayek", "ol-chiki", "oriya", "tamil", "telugu"];
for (const script of scripts) {
  const font = script === "latin-ext" ? "noto-sans" : `noto-sans-${script}`;
  const face = (weight) => `@font-face { font-family: "Paper ${script}"; font-weight: ${weight}; src: url("@fontsource/${font}/files/${font}-${script}-${weight}-normal.woff2"); }`;
  await build({ ...common, stdin: { contents: face(400) + face(700), loader: "css", resolveDir: "." }, entryNames: `print-${script}`, minify: false });
}
publishHashed("licences.txt", licences(), null);
writeFileSync("dist/assets.json", JSON.stringify(assets));
