// Pyodide's standard library, with the modules that it imports as it starts already compiled.
// Python keeps no compiled code for a zip, and compiling these was two thirds of every start.
import { loadPyodide } from "pyodide";

const COMPILE = `
import sys
at_start = {getattr(getattr(module, "__spec__", None), "origin", None) for module in sys.modules.values()}

import marshal, zipfile
from importlib.util import MAGIC_NUMBER, source_hash

(path,) = (place for place in sys.path if place.endswith(".zip"))
with zipfile.ZipFile(path) as shipped, zipfile.ZipFile("/library.zip", "w") as library:
    for name in shipped.namelist():
        content, origin = shipped.read(name), f"{path}/{name}"
        if origin in at_start:
            # PEP 552's header for a file that is not checked against its source.
            header = MAGIC_NUMBER + (1).to_bytes(4, "little") + source_hash(content)
            name, content = name + "c", header + marshal.dumps(compile(content, origin, "exec"))
        library.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
`;

export async function pythonLibrary() {
  const pyodide = await loadPyodide();
  pyodide.runPython(COMPILE);
  return pyodide.FS.readFile("/library.zip");
}
