// Runs crewapp/desk under Pyodide. It also keeps time, because a hidden page's own timers may run once a minute.
// Compiling is most of a start, so Pyodide's first modules ship compiled, and the rest are kept compiled.
import type { loadPyodide } from "pyodide";
import { deskStore } from "./store";

export interface Runtime {
  python: string;
  pyodide: string;
  library: string;
  worker: string;
  print: string;
}

type Desk = (call: string, given: string) => string;
let desk: Promise<Desk> | undefined;
let keepCompiled = async (): Promise<void> => undefined;

async function start({ python, pyodide: folder, library }: Runtime): Promise<Desk> {
  const name = folder + python;
  const files = Promise.all([fetch(python).then((response) => response.arrayBuffer()), deskStore().then((store) => store.get("compiled", name))]);
  const loader: { loadPyodide: typeof loadPyodide } = await import(`${folder}pyodide.mjs`);
  const [pyodide, [sources, compiled]] = await Promise.all([loader.loadPyodide({ indexURL: folder, stdLibURL: library }), files]);
  pyodide.FS.writeFile("/desk.zip", new Uint8Array(sources));
  pyodide.runPython("import sys; sys.path.insert(0, '/desk.zip')");
  const compiling = pyodide.pyimport("crewapp.desk.compiled_code");
  compiling.use(compiled ?? new Uint8Array());
  const started: Desk = pyodide.pyimport("crewapp.desk.app").Desk();
  keepCompiled = async () => {
    if (compiled) return;
    started("prepare", "{}");
    const code = compiling.everything().toJs();
    const { store, done } = (await deskStore()).transaction("compiled", "readwrite");
    await Promise.all([store.clear(), store.put(code, name), done]);
  };
  return started;
}

onmessage = async ({ data: { id, call, given } }: MessageEvent<{ id: number; call: string; given: string }>) => {
  try {
    const started = await (desk ??= start(JSON.parse(given)));
    postMessage({ id, answer: call === "start" ? "{}" : call === "keep" ? await keepCompiled().then(() => "{}") : started(call, given) });
  } catch (error) {
    postMessage({ id, failure: String(error) });
  }
};
setInterval(() => postMessage({}), 1000);
