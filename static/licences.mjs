// The licence notices of everything that the build copies into dist/, as one text.
import { readdirSync, readFileSync } from "node:fs";

const read = (path) => readFileSync(path, "utf8").trim();
const isNotice = (name) => /^(licen[cs]e|notice|copying)/i.test(name);
const noticesIn = (folder) =>
  readdirSync(folder)
    .filter(isNotice)
    .map((name) => `--- ${name} ---\n${read(`${folder}/${name}`)}`);
const kept = (...names) => names.map((name) => `--- ${name} ---\n${read(`licences/${name}.txt`)}`);

// These packages hold WebAssembly that was compiled from other projects. licences/ has the notices that they leave out.
const compiledIn = {
  pyodide: [
    "Pyodide is included unchanged, except that part of its Python library is already compiled. Its source is at https://github.com/pyodide/pyodide.",
    ...kept("Pyodide", "Python", "Emscripten", "musl", "Expat", "libffi", "mpdecimal"),
    ...kept("zlib", "bzip2", "Zstandard", "zxing-cpp-and-HACL"),
  ],
  "zxing-wasm": kept("zxing-cpp-and-HACL", "zint", "Emscripten", "musl"),
  "pdfjs-dist": noticesIn("node_modules/pdfjs-dist/wasm"),
};

export function licences() {
  const sections = ["crewapp includes these fonts and libraries, each under its own licence."];
  for (const [folder, locked] of Object.entries(JSON.parse(read("package-lock.json")).packages)) {
    if (!folder || locked.dev || locked.optional || locked.devOptional) continue;
    const name = folder.split("node_modules/").at(-1);
    const notices = [...noticesIn(folder), ...(compiledIn[name] ?? [])];
    if (!notices.length) throw new Error(`${name} has no licence notice. Add one to licences/.`);
    sections.push(`===== ${name} ${locked.version} (${locked.license}) =====`, ...notices);
  }
  return `${sections.join("\n\n")}\n`;
}
